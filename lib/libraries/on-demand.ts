// What only some policies need. Each is an input in rollup.config.mjs.
export const onDemand = {
  jsonc: (): typeof import('./jsonc') => require('./jsonc'),
  yaml: (): typeof import('./yaml') => require('./yaml'),
  iban: (): typeof import('./iban') => require('./iban'),
};
