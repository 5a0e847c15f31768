- id: sfenv-check
  name: sfenv check
  description: Compile sfenv rules for every environment that they name
  entry: sfenv check
  language: node
  files: (^|/)rules\.(ya?ml|json)$
