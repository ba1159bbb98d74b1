// What only some policies need. Each is an input in rollup.config.mjs.
export const onDemand = {
  regExpParser: (): typeof import('./tree/native-parser') => require('./tree/native-parser'),
};
