// The ways to name a policy's file: a path, a file URL, or the text of one, as `import.meta.resolve()` gives it.
import { existsSync, statSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { ConfigError } from '../errors';
import { isObject } from '../support/objects';
import { PRESETS, type PresetName } from './presets';

/** By its shape, since a URL from a test runner's sandbox fails `instanceof`. */
export const isUrl = (value: unknown): value is URL =>
  isObject(value) && typeof value.href === 'string' && typeof value.protocol === 'string';

export const namesFile = (value: unknown): value is string | URL => typeof value === 'string' || isUrl(value);

export const isPreset = (name: unknown): name is PresetName =>
  typeof name === 'string' && Object.hasOwn(PRESETS, name);

export const isScript = (file: string): boolean => /\.(?:[cm]?[jt]s|node)$/i.test(file);

/** A scheme has two letters or more, so `C://logs` is a path. */
const URL_TEXT = /^(?:file:\/|[a-z][a-z\d+.-]+:\/\/)/i;

/** The path of a file URL. A path stays as it is. No error quotes the URL, which may hold a password. */
export function pathOf(name: string | URL): string {
  if (typeof name === 'string' && !URL_TEXT.test(name)) return name;
  const url = typeof name === 'string' ? name : name.href;
  if (!/^file:/i.test(url)) {
    throw new ConfigError(`only a file: URL can be read, and this is ${url.split(':')[0]}:`, {
      fix: 'nothing is fetched; load the policy yourself, and pass the object',
    });
  }
  try {
    return fileURLToPath(url);
  } catch {
    throw new ConfigError('the file: URL names no path on this machine', {
      fix: "write new URL('./masking.json', import.meta.url), or pass a path",
    });
  }
}

/** The path of a policy. A text that is plainly no path is refused, unless a file does have that name. */
export function policyPath(name: string | URL): string {
  const path = pathOf(name);
  const isPolicyText = /^\s*\{[^]*\}\s*$|\n/.test(path);
  if (!isPreset(path) && !isPolicyText) return path;
  if (existsSync(path) && !statSync(path).isDirectory()) return path;
  throw isPolicyText
    ? new ConfigError('this is the text of a policy, and a string is taken as a path', {
        fix: 'pass the path of the file, or the parsed object',
      })
    : new ConfigError(`"${path}" is a preset, and a string is taken as a path`, {
        fix: `write the policy { "extends": ["${path}"] }`,
      });
}
