// The manual's recipes for NestJS and GraphQL, against the real libraries.
import 'reflect-metadata';
import { ClassSerializerInterceptor, Controller, Get, Module } from '@nestjs/common';
import { NestFactory, Reflector } from '@nestjs/core';
import { ExpressAdapter } from '@nestjs/platform-express';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { expect } from 'chai';
import { Exclude, Expose } from 'class-transformer';
import express from 'express';
import { buildSchema, graphql } from 'graphql';
import { createHandler } from 'graphql-http/lib/use/express';
import { createMasker, markSensitive } from 'winston-mask';
import { recipe } from '../support/recipes';
import { clientOf, closeServers, listening } from '../support/servers';

class User {
  ssn = 'AB-4711';
  phone = '13812345678';
  email = 'ann@example.com';
  internal = 'x';
  home = { street: '1 Main St' };
  get label() {
    return `no. ${this.ssn}`;
  }
}
markSensitive(User, { ssn: true, home: true });
markSensitive(User, { email: true }, { in: ['logs'] });
Exclude()(User.prototype, 'internal');
Expose()(User.prototype, 'label');

const masker = createMasker({ fields: [{ name: 'phone', mask: 'phone' }] });

describe('the recipe for NestJS', () => {
  afterEach(closeServers);

  class Users {
    all() {
      return [new User()];
    }
  }
  Get()(Users.prototype, 'all', Object.getOwnPropertyDescriptor(Users.prototype, 'all'));
  Controller()(Users);
  class App {}
  Module({ controllers: [Users] })(App);

  for (const Adapter of [ExpressAdapter, FastifyAdapter]) {
    it(`masks before the class serializer, on the ${Adapter.name}`, async () => {
      const { maskInterceptor } = recipe('responses.md', 'mask-interceptor.js');
      const app = await NestFactory.create(App, new Adapter(), { logger: false });
      app.useGlobalInterceptors(new ClassSerializerInterceptor(app.get(Reflector)), maskInterceptor(masker));
      await app.listen(0, '127.0.0.1');
      expect((await clientOf(app.getHttpServer())()).json()).to.deep.equal([
        { ssn: '****', phone: '138****5678', email: 'ann@example.com', home: '****', label: 'no. ****' },
      ]);
    });
  }
});

describe('the recipe for GraphQL', () => {
  afterEach(closeServers);

  it('masks fields behind aliases, and by marks', async () => {
    const schema = buildSchema(`
      type Home { street: String }
      type User { ssn: String, phone: String, email: String, home: Home }
      type Query { users: [User] }`);
    recipe('responses.md', 'mask-schema.js').maskSchema(schema, masker);
    const call = await listening(
      express().use(createHandler({ schema, rootValue: { users: async () => [new User()] } })),
    );
    const query = encodeURIComponent('{ users { a: ssn, b: phone, email, home { street } } }');
    expect((await call(`/?query=${query}`)).json()).to.deep.equal({
      data: { users: [{ a: '****', b: '138****5678', email: 'ann@example.com', home: null }] },
    });
  });

  it('masks a list item by item, so that one failure spoils no other', async () => {
    const schema = buildSchema('type Query { phone: [String] }');
    recipe('responses.md', 'mask-schema.js').maskSchema(schema, masker);
    const phone = () => new Set(['13812345678', Promise.reject(new Error('gone'))]).values();
    const { data, errors } = await graphql({ schema, source: '{ phone }', rootValue: { phone } });
    expect([data.phone, errors[0].path]).to.deep.equal([
      ['138****5678', null],
      ['phone', 1],
    ]);
  });
});
