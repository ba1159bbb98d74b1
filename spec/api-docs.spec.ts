// What a user reads beside the manual: docs/api.md, the comments in the built .d.ts files, and schema.json.
import { spawnSync } from 'node:child_process';
import { symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Ajv from 'ajv';
import { expect } from 'chai';
import { transformSync } from 'esbuild';
import ts from 'typescript';
import { createMasker } from 'winston-mask';
import schema from 'winston-mask/schema.json';
import manifest from '../package.json';
import { needDist, onDist } from './support/dist';
import { folderWith, read, root } from './support/files';
import { keyOf } from './support/samples';

const ENTRY_POINTS = Object.entries(manifest.exports).flatMap(([path, target]) =>
  typeof target === 'string'
    ? []
    : [{ name: `winston-mask${path.slice(1)}`, types: join(root, target.types) }],
);
const COMPILER = {
  strict: true,
  skipLibCheck: true,
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.NodeNext,
  types: ['node'],
};

interface Callable {
  readonly name: string;
  readonly examples: string[];
}

/** Each export by its entry point, and each overload of a public function, class or method of a masker. */
function readDeclarations(): { exported: Map<string, string[]>; callables: Callable[] } {
  needDist();
  const files = ENTRY_POINTS.map(({ types }) => types);
  const program = ts.createProgram(files, COMPILER);
  const checker = program.getTypeChecker();
  const exported = new Map<string, string[]>();
  const callables: Callable[] = [];

  function collect(name: string, symbol: ts.Symbol): void {
    const isCallable = checker.getTypeOfSymbol(symbol).getCallSignatures().length > 0;
    if (isCallable || symbol.flags & ts.SymbolFlags.Class) {
      for (const declaration of symbol.declarations.filter((node) => !ts.isModuleDeclaration(node))) {
        const tags = ts.getJSDocTags(declaration).filter(({ tagName }) => tagName.text === 'example');
        callables.push({
          name,
          examples: tags.map(({ comment }) => ts.getTextOfJSDocComment(comment) ?? ''),
        });
      }
    }
    const members = name === 'Masker' ? symbol.members : symbol.exports;
    members?.forEach((member) => member.declarations && collect(`${name}.${member.name}`, member));
  }

  for (const { name, types } of ENTRY_POINTS) {
    const symbols = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(types)));
    exported.set(
      name,
      symbols.map((symbol) => symbol.name),
    );
    for (const symbol of symbols)
      collect(symbol.name, symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);
  }
  return { exported, callables };
}

/** A project with the files that the examples name. */
function project(): string {
  const folder = folderWith({
    'project/masking.json': { extends: ['defaults'] },
    'project/fixtures/app.log': 'token=abc\n',
    'project/fixtures/app.masked.log': 'token=****\n',
    'project/node_modules/your-database/index.js': `const postgres = new (require('@electric-sql/pglite').PGlite)();
      postgres.exec(\`create table users (id serial, email text, phone text);
        insert into users (email, phone) values ('ann@example.com', '13812345678')\`);
      exports.dialect = require(${JSON.stringify(join(root, 'examples/pglite-dialect'))}).dialectOf(postgres);
      exports.db = new (require('kysely').Kysely)({ dialect: exports.dialect });`,
  });
  symlinkSync(join(root, 'node_modules'), join(folder, 'node_modules'));
  symlinkSync(root, join(folder, 'project/node_modules/winston-mask'));
  return join(folder, 'project');
}

describe('the public API', () => {
  const { exported, callables } = readDeclarations();
  const examples = callables.flatMap(({ name, examples }) => examples.map((code) => ({ name, code })));

  for (const [entryPoint, names] of exported) {
    it(`has a row with a link in docs/api.md for each export of ${entryPoint}, and for no other`, () => {
      const section = read(root, 'docs/api.md').split(`\n## ${entryPoint}\n`)[1].split('\n## ')[0];
      const listed = [...section.matchAll(/^\| \[`(\w+)`\]\(/gm)].map(([, name]) => name);
      expect([...new Set(listed)]).to.have.members(names);
    });
  }

  it('has an @example for each overload of each function, and for each class', () => {
    expect(callables.map(({ name }) => name)).to.include.members(['mask.json', 'Masker.text', 'isEncrypted']);
    expect(callables.filter(({ examples }) => !examples.length).map(({ name }) => name)).to.deep.equal([]);
  });

  // A line `// => text` in an example is a line of its output.
  for (const { name, code } of examples) {
    it(`has an example of ${name} that gives what it says`, () => {
      const cwd = project();
      const output = [...code.matchAll(/^\/\/ => (.*)/gm)].map(([, line]) => line);
      // The database would keep the process alive.
      const source = code.includes('your-database') ? `${code}\nprocess.exit();` : code;
      writeFileSync(join(cwd, 'example.mjs'), transformSync(source, { loader: 'ts', target: 'node20' }).code);
      const env = { ...onDist, NO_COLOR: '1', DATA_KEYS: `k1:${keyOf(1)}` };
      const { status, stdout, stderr } = spawnSync(process.execPath, ['example.mjs'], {
        cwd,
        env,
        encoding: 'utf8',
      });
      expect({ status, stderr }, stdout + stderr).to.deep.equal({ status: 0, stderr: '' });
      if (output.length) expect(stdout.trimEnd().split(/\r?\n/)).to.deep.equal(output);
    });
  }
});

describe('schema.json', () => {
  const parts: { place: string; part: Record<string, unknown[]> }[] = [];
  (function visit(part, place: string): void {
    parts.push({ place, part });
    for (const [key, inner] of Object.entries(part))
      if (typeof inner === 'object' && key !== 'examples')
        visit(inner, `${place}/${encodeURIComponent(key)}`);
  })(schema, 'policy#');

  it('has only examples and defaults that are valid where they stand', () => {
    const ajv = new Ajv({ strict: false }).addSchema(schema, 'policy');
    const values = parts.flatMap(({ place, part }) =>
      [...(part.examples ?? []), ...('default' in part ? [part.default] : [])].map((value) => ({
        place,
        value,
      })),
    );
    expect(values).to.have.length.above(50);
    expect(values.filter(({ place, value }) => !ajv.validate(place, value))).to.deep.equal([]);
  });

  it('has examples of policies and of their keys that load, and hide a password', () => {
    const ofKeys = Object.entries<{ examples?: unknown[] }>(schema.properties).flatMap(
      ([key, { examples = [] }]) => examples.map((example) => ({ extends: ['defaults'], [key]: example })),
    );
    for (const policy of [...schema.examples, ...ofKeys])
      expect(createMasker(policy).text('password=hunter2'), JSON.stringify(policy)).to.not.contain('hunter2');
  });

  it('describes each choice', () => {
    const lists = parts.filter(({ part }) => part.enum);
    expect(lists).to.have.length.above(5);
    for (const { place, part } of lists)
      expect(part.enumDescriptions?.filter(Boolean), place).to.have.length(part.enum.length);
  });
});
