// Loads the policy in a module. That runs the module, so it is done only for the one that -c names.
import { realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { checkPolicy } from '../config/check';
import type { Policy } from '../config/policy';
import { ConfigError } from '../errors';
import { type Bag, isObject } from '../support/objects';
import { UsageError } from './terminal';

const NO_TYPESCRIPT = ['ERR_UNKNOWN_FILE_EXTENSION', 'ERR_UNSUPPORTED_TYPESCRIPT_SYNTAX'];

function loadFailure(file: string, error: unknown): UsageError {
  const { code, message = String(error) } = Object(error) as Partial<NodeJS.ErrnoException>;
  return new UsageError(
    /ts$/i.test(file) && NO_TYPESCRIPT.includes(code!)
      ? `cannot load ${file}: Node ${process.versions.node} cannot run this TypeScript\n` +
          '  Fix: give -c the compiled .js file, or install tsx and set NODE_OPTIONS="--import tsx"'
      : `cannot load ${file}: ${message}`,
  );
}

/** A policy object does not know its file, so the module's name is added to an error about the policy. */
export const inModule = (file: string, error: unknown): unknown =>
  error instanceof ConfigError && !error.file
    ? new ConfigError(error.reason, { ...error.details, file })
    : error;

export async function importPolicy(file: string): Promise<Policy> {
  const path = realpathSync(file);
  const { default: exported } = (await import(pathToFileURL(path).href).catch((error: unknown) => {
    throw loadFailure(file, error);
  })) as Bag;
  // TypeScript and Babel compile `export default` to `exports.default`.
  const policy = isObject(exported) && exported.__esModule ? exported.default : exported;
  // A CommonJS module that exports nothing gives {}, which would pass for the default policy.
  const isUnset = isObject(exported) && !Object.keys(exported).length && path in createRequire(path).cache;
  if (isUnset || !(isObject(policy) || typeof policy === 'function')) {
    throw new ConfigError('the module exports no policy', {
      file,
      fix: "write export default { extends: ['defaults'] }, or module.exports = { extends: ['defaults'] }",
    });
  }
  try {
    checkPolicy(policy);
  } catch (error) {
    throw inModule(file, error);
  }
  return policy as Policy;
}
