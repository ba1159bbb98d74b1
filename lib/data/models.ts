// An ORM's model keeps its fields in a store, beside the ORM's own state. Its marks are for the store alone.

/** The keys of the stores: two for Sequelize, and `_doc` for Mongoose. */
const STORES = new Set<unknown>(['dataValues', '_previousDataValues', '_doc']);

export const isStore = (key: unknown): boolean => STORES.has(key);

export const isModel = (instance: object): boolean =>
  (Object.hasOwn(instance, 'dataValues') || (Object.hasOwn(instance, '_doc') && '$__' in instance)) &&
  'toJSON' in instance;
