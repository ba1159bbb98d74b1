import { ConfigError } from '../errors';

/**
 * winston reads the `transform` of whatever it takes for a format. So in `combine(mask, json())`, where `mask` was not
 * called, this getter can say what is wrong.
 */
export function refuseUncalled(factory: object, name: string, parameters: string): void {
  Object.defineProperty(factory, 'transform', {
    configurable: true,
    get() {
      throw new ConfigError(`${name} makes a format, and was not called`, {
        fix: `write ${name}(${parameters})`,
      });
    },
  });
}
