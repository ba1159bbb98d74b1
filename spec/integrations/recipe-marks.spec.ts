// The recipes for NestJS and GraphQL, where a value leaves its object or its name on the way out.
import 'reflect-metadata';
import {
  ClassSerializerInterceptor,
  Controller,
  Get,
  Module,
  SerializeOptions,
  UseInterceptors,
} from '@nestjs/common';
import { NestFactory, Reflector } from '@nestjs/core';
import { ExpressAdapter } from '@nestjs/platform-express';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { expect } from 'chai';
import { Exclude, Expose, Transform, Type, instanceToPlain } from 'class-transformer';
import { buildSchema, graphql } from 'graphql';
import { createMasker, markSensitive } from 'winston-mask';
import { recipe } from '../support/recipes';
import { clientOf, closeServers } from '../support/servers';

const PAGE = 'responses.md';
// A mask that shows if it is applied twice.
const counted = (value) => `<${value.length}>`;
const masker = createMasker({ fields: [{ name: 'phone', mask: counted }] });

describe('marks under the serializer of NestJS', () => {
  afterEach(closeServers);

  class User {}
  markSensitive(User, { email: counted });
  Exclude()(User.prototype, 'internal');
  class Page {}
  Type(() => User)(Page.prototype, 'items');
  class Entity {}
  markSensitive(Entity, { ssn: counted });
  class Summary {
    get initials() {
      return 'A.B.';
    }
  }
  markSensitive(Summary, { contact: counted, initials: counted });
  Expose()(Summary.prototype, 'initials');
  Expose()(Summary.prototype, 'contact');
  Transform(({ obj }) => obj.email, { toClassOnly: true })(Summary.prototype, 'contact');

  const row = () => ({ email: 'alice@example.com', phone: '13812345678', internal: 'x' });
  const make = (Class, fields) => Object.assign(new Class(), fields);
  const entity = () => make(Entity, { ...row(), ssn: 'AB-4711' });
  const MASKED = { email: '<17>', phone: '<11>' };
  const own = UseInterceptors(ClassSerializerInterceptor);
  const as = (type, more = {}) => SerializeOptions({ type, ...more });
  const ROUTES = {
    instance: [make(User, row()), MASKED],
    instanceOfType: [make(User, row()), MASKED, as(User)],
    rows: [[row(), null], [MASKED, null], as(User)],
    entity: [entity(), { ...MASKED, ssn: '<7>' }, as(User)],
    computed: [row(), { contact: '<17>', initials: '<4>' }, as(Summary, { excludeExtraneousValues: true })],
    nested: [make(Page, { items: [Object.freeze(row()), make(User, row())] }), { items: [MASKED, MASKED] }],
    nestedEntity: [make(Page, { items: entity() }), { items: { ...MASKED, ssn: '<7>' } }],
    nestedMap: [make(Page, { items: new Map([['a', row()]]) }), { items: { a: MASKED } }],
    nestedInType: [{ items: [row()] }, { items: [MASKED] }, as(Page)],
    own: [make(User, row()), MASKED, own],
    ownWithType: [row(), MASKED, own, as(User)],
    ownNested: [make(Page, { items: [row()] }), { items: [MASKED] }, own],
    text: ['hello', 'hello', as(User)],
  };

  class Routes {}
  for (const [name, [data, , ...decorators]] of Object.entries(ROUTES)) {
    Routes.prototype[name] = () => data;
    for (const decorate of [Get(name), ...decorators])
      decorate(Routes.prototype, name, Object.getOwnPropertyDescriptor(Routes.prototype, name));
  }
  Controller()(Routes);
  class App {}
  Module({ controllers: [Routes] })(App);

  for (const Adapter of [ExpressAdapter, FastifyAdapter]) {
    it(`hold once under a type, @Type() and a handler's own serializer, on the ${Adapter.name}`, async () => {
      const { maskInterceptor } = recipe(PAGE, 'mask-interceptor.js');
      const app = await NestFactory.create(App, new Adapter(), { logger: false });
      app.useGlobalInterceptors(new ClassSerializerInterceptor(app.get(Reflector)), maskInterceptor(masker));
      await app.listen(0, '127.0.0.1');
      const call = clientOf(app.getHttpServer());
      for (const [name, [, expected]] of [...Object.entries(ROUTES), ...Object.entries(ROUTES)]) {
        const answer = await call(`/${name}`);
        expect(typeof expected === 'string' ? answer.text : answer.json(), name).to.deep.equal(expected);
      }
    });
  }

  it("leave the application's own use of class-transformer alone", () => {
    recipe(PAGE, 'mask-interceptor.js');
    expect(instanceToPlain(make(Page, { items: [row()] })).items[0].email).to.equal(row().email);
  });
});

describe('resolvers under the recipe for GraphQL', () => {
  class User {
    first_name = 'Alice';
    salary = 52000;
    age = 41;
    aliases = ['Ally', 'Al'];
    home = { street: '1 Main St' };
    phone = '13812345678';
    #ssn = 'AB-4711';
    get ssn() {
      return this.#ssn;
    }
    get orders() {
      throw new Error('not loaded');
    }
  }
  markSensitive(User, { first_name: counted, aliases: counted, ssn: counted, fullName: counted });
  markSensitive(User, { salary: 'null', age: 'null', home: true });

  function schemaWith(type, name, resolve) {
    const schema = buildSchema(
      `type Home { street: String } type User { ${name}: ${type} } type Query { me: User }`,
    );
    schema.getType('User').getFields()[name].resolve = resolve;
    return recipe(PAGE, 'mask-schema.js').maskSchema(schema, masker);
  }
  const ask = (schema, fields) =>
    graphql({ schema, source: `{ me { ${fields} } }`, rootValue: { me: new User() } });

  for (const [what, name, type, resolve, expected] of [
    ['a respelt name', 'firstName', 'String', (user) => user.first_name.toUpperCase(), '<5>'],
    ['another name', 'given', 'String', async (user) => user.first_name, '<5>'],
    ['a renamed getter', 'taxId', 'String', (user) => user.ssn, '<7>'],
    ['a renamed field of the policy', 'mobile', 'String', (user) => user.phone, '<11>'],
    ['a renamed number', 'pay', 'Int', (user) => user.salary, null],
    ['a renamed list', 'names', '[String]', (user) => user.aliases, ['<4>', '<2>']],
    ['a renamed item', 'names', '[String]', (user) => [user.first_name, 'guest'], ['<5>', 'guest']],
    ['a renamed object', 'address', 'Home', (user) => user.home, null],
    ['a mark on the name in the schema', 'fullName', 'String', (user) => `${user.first_name} B`, '<7>'],
    ['a small number that is equal by chance', 'visits', 'Int', () => 41, 41],
    ['a marked value that is only read', 'domain', 'Int', (user) => user.first_name.length, 5],
  ]) {
    it(`give ${JSON.stringify(expected)} for ${what}`, async () => {
      const result = await ask(
        schemaWith(type, name, resolve),
        type === 'Home' ? `${name} { street }` : name,
      );
      expect(JSON.parse(JSON.stringify(result))).to.deep.equal({ data: { me: { [name]: expected } } });
    });
  }

  it('keep an async list, mask its items, and close it when the reader stops', async () => {
    let isClosed = false;
    const schema = schemaWith('[String]', 'phone', async function* () {
      try {
        for (let text = '1'; ; text += '1') yield text;
      } finally {
        isClosed = true;
      }
    });
    const items = [];
    for await (const item of await schema.getType('User').getFields().phone.resolve({}))
      if (items.push(item) === 2) break;
    expect([items, isClosed]).to.deep.equal([['<1>', '<2>'], true]);
  });

  it('leave it to GraphQL to refuse what is no list', async () => {
    const { errors } = await ask(
      schemaWith('[String]', 'phone', (user) => user.phone),
      'phone',
    );
    expect(errors[0].message).to.include('Expected Iterable').and.not.include('138');
  });
});
