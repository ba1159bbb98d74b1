// What only some policies need. Each is an input in rollup.config.mjs.
export const onDemand = {
  layouts: (): typeof import('./compile') => require('./compile'),
};
