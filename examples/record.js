// One record, from request to table to response to log. Run it with: node examples/record.js
const { randomBytes } = require('node:crypto');
const { once } = require('node:events');
const { PGlite } = require('@electric-sql/pglite');
const express = require('express');
const { Kysely } = require('kysely');
const { createLogger, transports } = require('winston');
const { mask } = require('winston-mask');
const { createKeyring } = require('winston-mask/crypto');
const { maskResponses } = require('winston-mask/express');
const { encryptColumns } = require('winston-mask/kysely');
const { dialectOf } = require('./pglite-dialect');

// A real application gets its key from its secret store, and keeps it.
process.env.DATA_KEYS = `k1:${randomBytes(32).toString('base64')}`;
const keyring = createKeyring({ env: 'DATA_KEYS' });

const logger = createLogger({
  format: mask({
    extends: 'defaults',
    fields: [{ name: 'phone', mask: { token: { keyEnv: 'DATA_KEYS' } } }],
  }),
  transports: [new transports.Console()],
});

async function main() {
  const postgres = new PGlite();
  await postgres.exec('create table users (id serial primary key, name text, phone text)');
  const columns = { 'users.phone': { search: 'equals' } };
  const db = new Kysely({ dialect: dialectOf(postgres), plugins: [encryptColumns({ keyring, columns })] });

  const app = express();
  app.use(
    express.json(),
    maskResponses({ fields: [{ name: 'phone', mask: 'phone' }] }, { keyring, secrets: ['phone'] }),
  );
  app.post('/users', async ({ body: { name, phone } }, response) => {
    console.log(`handler:  ${name}, ${phone}`);
    const user = await db.insertInto('users').values({ name, phone }).returningAll().executeTakeFirst();
    logger.info('user created', { user });
    response.json(user);
  });
  const server = app.listen(0, '127.0.0.1');
  await once(server, 'listening');

  const body = JSON.stringify({ name: 'Alice', phone: '13812345678' });
  console.log(`request:  ${body}`);
  const options = { method: 'POST', headers: { 'content-type': 'application/json' }, body };
  const response = await fetch(`http://127.0.0.1:${server.address().port}/users`, options);
  console.log(`response: ${await response.text()}`);
  console.log(`table:    ${JSON.stringify((await postgres.query('select * from users')).rows[0])}`);

  server.close();
  await postgres.close();
}

main();
