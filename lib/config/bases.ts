// Finds the file that a name in `extends` means: a file of that name, or else one in an installed package.
import { existsSync, realpathSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import { ConfigError, suggest } from '../errors';
import { PRESET_NAMES } from './presets';
import { isScript, pathOf } from './sources';

const isFile = (path: string): boolean => existsSync(path) && !statSync(path).isDirectory();

/** "log-policy" or "@acme/log-policy", and perhaps a path inside it. */
const PACKAGE = /^(?:@[\w.~-]+\/)?\w[\w.~-]*(?:\/|$)/;

/** Node looks from where a file really is, which is how pnpm gives a package its dependencies. */
function startingPoints(from: string | undefined): string[] {
  // `createRequire` takes a file, and uses only its folder.
  if (from === undefined) return [resolve('policy')];
  return [...(existsSync(from) ? [realpathSync(from)] : []), resolve(from)];
}

/** Asks Node where `require(name)` would lead. Nothing is loaded. */
function inPackage(name: string, from: string | undefined): string | undefined {
  for (const start of startingPoints(from)) {
    try {
      const file = createRequire(start).resolve(name);
      // For a module of Node's own, such as "util", the answer is that name.
      if (isAbsolute(file)) return file;
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      if (code === 'MODULE_NOT_FOUND') continue;
      throw new ConfigError(`the package does not give "${name}" (${message.split('\n')[0]})`, {
        fix: 'name a JSON or YAML file that its package.json lists in "exports", under "default" or "require"',
      });
    }
  }
  return undefined;
}

/** `from` is the file that names the base. For a policy in code there is none, and the working directory counts. */
export function baseFile(base: string | URL, from: string | undefined): string {
  const name = pathOf(base);
  const file = from === undefined || isAbsolute(name) ? name : join(dirname(from), name);
  const isWord = !/[./\\]/.test(name);
  if (isFile(file)) return file;
  const found = PACKAGE.test(name) ? inPackage(name, from) : undefined;
  if (found && !isScript(found)) return found;

  const presets = suggest(name, PRESET_NAMES);
  if (found) {
    // "secret" may be a slip for "secrets", though some library of that name is installed.
    const slip = isWord && presets.startsWith('did you mean') ? `unknown preset "${name}", and ` : '';
    const cure = `name a JSON or YAML file of the package, or import it in code and pass the object: { extends: [require('${name}')] }`;
    throw new ConfigError(`${slip}"${name}" is a script (${found}); "extends" never runs code`, {
      fix: slip ? `${presets} If not, ${cure}` : cure,
    });
  }
  if (isWord) {
    throw new ConfigError(`unknown preset "${name}"`, {
      fix: `${presets} A file needs its extension. A package has to be installed, with its policy as "main".`,
    });
  }
  if (name.startsWith('@')) {
    throw new ConfigError(`cannot find "${name}", as a file or in a package`, {
      fix: 'install the package; if its "main" or "exports" is not the policy, add the name of the file, as in "@acme/log-policy/masking.json"',
    });
  }
  // Reading the file reports that it is missing.
  return file;
}
