import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect } from 'chai';
import { root } from './support/files';

describe('the source', () => {
  const lib = join(root, 'lib');

  it('has only the index and the errors lying loose', () => {
    expect(readdirSync(lib).filter((name) => name.endsWith('.ts'))).to.have.members([
      'errors.ts',
      'index.ts',
    ]);
  });

  it('has no circle of imports, not even of types', () => {
    const cleared = new Set();
    const fileOf = (name) => (existsSync(`${name}.ts`) ? `${name}.ts` : join(name, 'index.ts'));
    function follow(file, chain) {
      expect(chain, 'a circle').to.not.include(file);
      if (cleared.has(file)) return;
      for (const [, name] of readFileSync(file, 'utf8').matchAll(
        /(?:from |require\(|import\()'(\.[^']*?)(?<!\.json)'/g,
      ))
        follow(fileOf(join(dirname(file), name.replace(/\.js$/, ''))), [...chain, file]);
      cleared.add(file);
    }
    for (const name of readdirSync(lib, { recursive: true }))
      if (name.endsWith('.ts')) follow(join(lib, name), []);
    expect(cleared.size).to.be.above(100);
  });
});
