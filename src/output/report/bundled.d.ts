/** A file for the browser, bundled into a string by scripts/bundled.js. */
declare module '*?bundled' {
  const text: string;
  export default text;
}
