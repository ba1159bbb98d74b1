import { execFileSync } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import winston from 'winston';
import { ConfigError, Sensitive, createMasker, markSensitive, mask } from 'winston-mask';
import { needDist, onDist } from '../support/dist';
import { fixture, folderWith, read, root } from '../support/files';
import { lineOf } from '../support/logging';

const { errors, json, prettyPrint, simple, splat } = winston.format;

describe('@Sensitive', () => {
  for (const experimentalDecorators of [false, true]) {
    it(`works under tsc and tsx, with experimentalDecorators ${experimentalDecorators ? 'on' : 'off'}`, () => {
      needDist();
      const compilerOptions = {
        experimentalDecorators,
        strict: true,
        target: 'es2022',
        module: 'node20',
        skipLibCheck: true,
        types: ['node'],
        typeRoots: [join(root, 'node_modules/@types')],
      };
      const cwd = folderWith({
        'tsconfig.json': { compilerOptions },
        'main.ts': read(fixture(), 'decorated.ts'),
        'node_modules/.keep': '',
      });
      symlinkSync(root, join(cwd, 'node_modules/winston-mask'));
      const node = (...args) => execFileSync(process.execPath, args, { cwd, env: onDist, encoding: 'utf8' });
      const person = { phone: '138****5678', name: 'A****', age: 12, _pin: '****' };
      const expected = [person, '****', { ...person, age: '?', ward: 'B' }, { email: '****' }];
      expect(JSON.parse(node(require.resolve('tsx/cli'), 'main.ts'))).to.deep.equal(expected);
      node(require.resolve('typescript/bin/tsc'));
      expect(JSON.parse(node('main.js'))).to.deep.equal(expected);
    });
  }

  class User {
    @Sensitive('phone') phone = '13812345678';
    @Sensitive('none') token = 'shown';
    name = 'Jo';
  }

  it('holds however the instance is logged, and beats the policy', () => {
    const calls = [
      ['saved', new User()],
      ['saved', { all: [new User()] }],
      ['%j', new User()],
      ['%o', new User()],
      [new User()],
    ];
    for (const finalizer of [json, simple, prettyPrint]) {
      for (const formats of [
        [splat(), finalizer(), mask()],
        [mask(), splat(), finalizer()],
      ])
        for (const call of calls) expect(lineOf(formats, ...call)).to.not.contain('13812345678');
    }
    expect(lineOf([mask(), json()], 'saved', new User())).to.equal(
      '{"level":"info","message":"saved","name":"Jo","phone":"138****5678","token":"shown"}',
    );
  });

  it('holds for an error that errors() has copied, a Set in %o, and a toString', () => {
    class Declined extends Error {
      @Sensitive() holder = 'zq7hunter';
    }
    class Key {
      #text = 'zq7hunter';
      @Sensitive() get text() {
        return this.#text;
      }
      toString() {
        return `key ${this.#text}`;
      }
    }
    expect(lineOf([errors({ stack: true }), json(), mask()], new Declined('no'))).to.contain(
      '"holder":"****"',
    );
    expect(lineOf([splat(), json(), mask({ patterns: [] })], '%o', new Set([new User()]))).to.contain(
      '138****5678',
    );
    for (const formats of [
      [mask(), simple()],
      [simple(), mask()],
    ])
      expect(lineOf(formats, new Key())).to.equal('info: key ****');
  });

  it('gives a copy of the same class, also inside a Map', () => {
    const user = new User();
    expect(
      createMasker()
        .value(new Map([[1, user]]))
        .get(1),
    )
      .to.be.instanceOf(User)
      .and.include({ phone: '138****5678' });
    expect(user.phone).to.equal('13812345678');
  });

  it('holds through a toJSON that renames a private field', () => {
    class Card {
      #number = 'abcd-efgh';
      get number() {
        return this.#number;
      }
      toJSON() {
        return { pan: this.#number };
      }
    }
    markSensitive(Card, { number: { keepEnd: 4 } });
    expect(JSON.stringify(createMasker().value(new Card()))).to.equal('{"pan":"*****efgh"}');
  });

  it('refuses a bad mask, option or target at once', () => {
    for (const bad of [
      () => Sensitive('fone'),
      () => Sensitive('phone', { in: ['log'] }),
      () => markSensitive({}, {}),
    ])
      expect(bad).to.throw(ConfigError);
  });
});
