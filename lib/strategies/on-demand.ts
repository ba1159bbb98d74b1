// What only some policies need. Each is an input in rollup.config.mjs.
export const onDemand = {
  hash: (): typeof import('./hash') => require('./hash'),
  token: (): typeof import('./token') => require('./token'),
};
