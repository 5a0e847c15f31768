// What `snapshot-sql` prints: one round of labelled statements, or a single block that asks everything.

import { literal } from '../../snowflake/literals.js';
import { ACCOUNT } from '../../snowflake/names.js';
import { plural } from '../../snowflake/privileges.js';
import { listTopics } from './layouts.js';
import { CHUNK_COLUMNS, isPaged, LABEL_COLUMN, PAGE_SIZE, type Question, showAll, showSql } from './question.js';
import { accountLists } from './questions.js';

/** A label is a SELECT of a constant, which needs no warehouse. Piping the SHOW into a SELECT might need one. */
export function renderRound(questions: readonly Question[]): string[] {
  if (questions.length === 0) return [];
  return [
    '-- Read-only. Run as a role that sees everything, such as SECURITYADMIN, with: snow sql --format json\n',
    ...questions.map(showSql).map((sql) => `SELECT ${literal(sql)} AS ${LABEL_COLUMN.toUpperCase()};\n${sql};\n`),
  ];
}

function aboutRoles(type: string): string[] {
  return ['GRANTS TO', 'FUTURE GRANTS TO', 'GRANTS OF'].map((verb) => `SHOW ${verb} ${type}`);
}

/** By list, what is asked about each object on it. Tables go schema by schema, since only there do their pages join up. */
const FOLLOW_UPS: Readonly<Record<string, readonly string[]>> = {
  DATABASES: ['SHOW SCHEMAS IN DATABASE', 'SHOW DATABASE ROLES IN DATABASE'],
  SCHEMAS: ['SHOW TABLES IN SCHEMA', 'SHOW VIEWS IN SCHEMA', 'SHOW FUTURE GRANTS IN SCHEMA'],
  ROLES: aboutRoles('ROLE'),
  'DATABASE ROLES': aboutRoles('DATABASE ROLE'),
  SHARES: ['SHOW GRANTS TO SHARE'],
  // These are rows of SHOW DATABASES.
  APPLICATIONS: ['SHOW GRANTS TO APPLICATION'],
};

/** Few enough that a cell stays far below the size that clients download. */
const ROWS_PER_CHUNK = 200;
/** Few enough that the query which gathers them stays far below the 1 MB that Snowflake recommends. */
const RESULTS_PER_BATCH = 100;

function onLines(items: readonly string[], indent: number): string {
  return items.join(`,\n${' '.repeat(indent)}`);
}

/**
 * Only query ids are kept in variables, and the rows stay in Snowflake's result cache until the last query. Text from the
 * account enters a statement only as a quoted name, an escaped literal, or hexadecimal.
 */
export function renderSingleBlock(): string {
  const lists = accountLists().filter(({ type }) => type !== 'SCHEMA');
  const questions = lists.map(({ type }) => literal(showAll({ topic: type, subject: ACCOUNT })));
  const paged = listTopics().filter(isPaged).map(plural).map(literal);
  const followUps = Object.entries(FOLLOW_UPS).flatMap(([list, statements]) =>
    statements.map((statement) => `(${literal(list)}, ${literal(`${statement} `)})`),
  );
  const { label, error, rows, part, parts } = CHUNK_COLUMNS;
  return `-- Read-only. Run as a role that sees everything, such as SECURITYADMIN, with a warehouse in use, and download the result
-- as CSV or JSON. Written from the Snowflake documentation: this block has not been run on an account.
EXECUTE IMMEDIATE $$
DECLARE
  questions ARRAY DEFAULT ARRAY_CONSTRUCT(
    ${onLines(questions, 4)}
  );
  done INTEGER DEFAULT 0;
  question VARCHAR;
  list_name VARCHAR;
  is_paged BOOLEAN;
  name_prefix VARCHAR;
  asked VARCHAR;
  asked_before VARCHAR;
  result_id VARCHAR;
  row_total INTEGER;
  final_name VARCHAR;
  failure VARCHAR;
  follow_ups ARRAY;
  batch VARCHAR DEFAULT '';
  batches VARCHAR DEFAULT '';
  final_query VARCHAR;
  exported RESULTSET;
BEGIN
  WHILE (done < ARRAY_SIZE(questions)) DO
    question := GET(questions, done)::VARCHAR;
    -- Of SHOW SCHEMAS IN DATABASE D, the list is SCHEMAS, and the prefix is D with a dot.
    list_name := SUBSTR(SPLIT_PART(question, ' IN ', 1), LENGTH('SHOW ') + 1);
    name_prefix := '';
    IF (STARTSWITH(question, 'SHOW ' || list_name || ' IN DATABASE ')) THEN
      name_prefix := SUBSTR(question, LENGTH('SHOW ' || list_name || ' IN DATABASE ') + 1) || '.';
    END IF;
    is_paged := (list_name IN (${paged.join(', ')}));
    asked := question || IFF(is_paged, ' LIMIT ${PAGE_SIZE}', '');

    -- Once for each page.
    REPEAT
      failure := '';
      row_total := 0;
      BEGIN
        EXECUTE IMMEDIATE :asked;
        result_id := SQLID;
      EXCEPTION
        WHEN OTHER THEN
          failure := 'error ' || SQLCODE || ': ' || SQLERRM;
      END;

      -- A row for the label, so that an empty result is there too, and then the rows of the result.
      batch := batch || IFF(batch = '', '', ' UNION ALL ')
        || 'SELECT ''' || HEX_ENCODE(asked) || ''' AS asked, ''' || HEX_ENCODE(failure) || ''' AS failure,'
        || ' NULL::OBJECT AS fields';
      IF (failure = '') THEN
        batch := batch || ' UNION ALL SELECT ''' || HEX_ENCODE(asked) || ''', '''', OBJECT_CONSTRUCT_KEEP_NULL(*)'
          || ' FROM TABLE(RESULT_SCAN(''' || result_id || '''))';
      END IF;

      IF (failure = '' AND is_paged) THEN
        SELECT COUNT(*), MAX("name") INTO :row_total, :final_name FROM TABLE(RESULT_SCAN(:result_id));
      END IF;
      IF (failure = '' AND list_name IN (${Object.keys(FOLLOW_UPS).map(literal).join(', ')})) THEN
        SELECT ARRAY_AGG(step.COLUMN2 || :name_prefix || '"' || REPLACE(listed.object_name, '"', '""') || '"')
          INTO :follow_ups
          FROM (
            SELECT GET(fields, 'name')::VARCHAR AS object_name, COALESCE(GET(fields, 'kind')::VARCHAR, '') AS object_kind
              FROM (SELECT OBJECT_CONSTRUCT(*) AS fields FROM TABLE(RESULT_SCAN(:result_id)))
          ) AS listed
          JOIN (VALUES
            ${onLines(followUps, 12)}
          ) AS step ON step.COLUMN1 = IFF(listed.object_kind = 'APPLICATION', 'APPLICATIONS', :list_name)
          WHERE listed.object_kind NOT IN ('INBOUND', 'IMPORTED DATABASE', 'APPLICATION PACKAGE', 'PERSONAL DATABASE')
            AND step.COLUMN1 || ' ' || listed.object_name NOT IN ('DATABASES SNOWFLAKE', 'APPLICATIONS SNOWFLAKE', 'SCHEMAS INFORMATION_SCHEMA')
            AND step.COLUMN2 || listed.object_name NOT IN ('SHOW GRANTS OF ROLE PUBLIC');
        questions := ARRAY_CAT(questions, follow_ups);
      END IF;

      asked_before := asked;
      IF (row_total = ${PAGE_SIZE}) THEN
        asked := question || ' LIMIT ${PAGE_SIZE} FROM '''
          || REPLACE(REPLACE(final_name, CHR(92), CHR(92) || CHR(92)), '''', '''''') || '''';
      END IF;
    UNTIL (asked = asked_before)
    END REPEAT;

    done := done + 1;
    IF (MOD(done, ${RESULTS_PER_BATCH}) = 0 OR done = ARRAY_SIZE(questions)) THEN
      EXECUTE IMMEDIATE :batch;
      result_id := SQLID;
      batches := batches || IFF(batches = '', '', ' UNION ALL ')
        || 'SELECT * FROM TABLE(RESULT_SCAN(''' || result_id || '''))';
      batch := '';
    END IF;
  END WHILE;

  -- The text of a view is left out.
  final_query := 'SELECT HEX_DECODE_STRING(asked) AS ${label}, HEX_DECODE_STRING(MAX(failure)) AS ${error},'
    || ' ROW_NUMBER() OVER (ORDER BY asked, chunk) AS ${part}, COUNT(*) OVER () AS ${parts},'
    || ' TO_JSON(ARRAY_AGG(OBJECT_DELETE(fields, ''text''))) AS ${rows}'
    || ' FROM (SELECT asked, failure, fields,'
    || ' FLOOR(ROW_NUMBER() OVER (PARTITION BY asked ORDER BY failure) / ${ROWS_PER_CHUNK}) AS chunk'
    || ' FROM (' || batches || ')) GROUP BY asked, chunk ORDER BY ${part}';
  exported := (EXECUTE IMMEDIATE :final_query);
  RETURN TABLE(exported);
END;
$$;
`;
}
