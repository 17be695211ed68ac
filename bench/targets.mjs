/** By the title of a row, the most that we mean to take on Node 20, as a multiple of a peer's figure in the same run. */
export const TARGETS = {
  'Parsing, one bad field: tryParse': [1, 'valibot'],
  'Parsing, one bad field: ~standard.validate': [1, 'valibot'],
  'jstc to its first verdict': [1.6, 'valibot'],
  '10 commands of 2 options: fluent': [1.15, 'commander with valibot'],
  '10 commands of 2 options: optionsOf': [1.63, 'commander with valibot'],
  '10 commands of 2 options, with the launcher: fluent': [0.85, 'commander with valibot (installed)'],
  '10 commands of 2 options, with the launcher: optionsOf': [0.85, 'commander with valibot (installed)'],
  'help of 10 commands: fluent': [1.7, 'commander'],
  '100 commands of 10 options: fluent': [1.58, 'commander'],
  '100 commands of 10 options: optionsOf': [2.9, 'commander'],
  '100 commands of 10 options: lazy': [1.65, 'commander'],
}
