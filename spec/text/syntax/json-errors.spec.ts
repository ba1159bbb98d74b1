// Real errors of JSON.parse, with the cut and the fault at every position.
import { once } from 'node:events';
import { expect } from 'chai';
import express from 'express';
import { format } from 'winston';
import { createMasker, mask } from 'winston-mask';
import { capture } from '../../support/logging';
import { hidesMarked } from '../../support/marked';

/** No other part of a line has these letters, so any one of them is a leak. */
const SECRET = 'ЖЩЮЯФЦЧШБГДЛ';
const LEAK = new RegExp(`[${SECRET}]`);

function* bodies(name) {
  for (const lead of ['', '"user":"ann@example.com",'])
    for (const tail of ['}', ',"note":"see you on the other side"}'])
      for (let spaces = 0; spaces <= 11; spaces++) {
        const gap = ' '.repeat(spaces);
        for (const value of [SECRET, `'${SECRET}'`, `tru${SECRET}`, `["${SECRET}",${gap}]`])
          yield `{${lead}"${name}":${gap}${value}${tail}`;
        yield `{${lead}"${name}":"${SECRET}",${gap}"a":oops${tail}`;
        yield `{\n${lead}\n"${name}":\n${gap}${SECRET}\n${tail}`;
      }
}

function errorOf(body) {
  try {
    return JSON.parse(body);
  } catch (error) {
    return error;
  }
}

const wirings = (policy) =>
  [format.json(), format.simple(), format.prettyPrint(), format.printf(({ stack }) => stack)].flatMap(
    (last) => [capture([mask(policy), last]), capture([last, mask(policy)])],
  );

describe('the excerpt in an error of JSON.parse', () => {
  hidesMarked(createMasker(), [
    `bad body: Unexpected token '‹W›', ..."assword": ‹Wren2Grave›"... is not valid JSON`,
    `Unexpected token ''', ..."password":‹'Wren2Grav›"... is not valid JSON\n    at parse (<anonymous>)`,
    `bad body: Unexpected token '<', "<!DOCTYPE "... is not valid JSON`,
    `Unexpected token 'o', "{"age": oops}" is not valid JSON`,
    `Unexpected token 'N', ..."quantity":NaN}" is not valid JSON`,
  ]);

  for (const [policy, names] of [
    [undefined, ['password', 'pwd', 'client_secret', 'DB_PASSWORD_OLD']],
    [{ fields: ['maidenName', 'id'] }, ['maidenName', 'id']],
  ])
    for (const name of names)
      it(`shows nothing of ${name}`, () => {
        const loggers = wirings(policy);
        const errors = [...bodies(name)].map(errorOf).filter(({ message }) => LEAK.test(message));
        expect(errors.length).to.be.above(100);
        for (const { message, stack } of errors)
          for (const { logger, lines } of loggers) {
            logger.error(message, { stack: stack.split('\n    at ', 2).join('\n    at ') });
            expect(lines.pop(), message).to.include('not valid JSON').and.not.match(LEAK);
          }
      });

  it("shows nothing in an error of Express's body parser", async () => {
    const { logger, lines } = capture([format.errors({ stack: true }), mask(), format.json()]);
    const app = express().use(express.json());
    app.use((error, _request, response, _next) => {
      logger.error('bad body:', error);
      response.sendStatus(400);
    });
    const server = app.listen(0, '127.0.0.1');
    await once(server, 'listening');
    const all = [...bodies('password')];
    try {
      const headers = { 'content-type': 'application/json' };
      for (const body of all)
        await (
          await fetch(`http://127.0.0.1:${server.address().port}`, { method: 'POST', headers, body })
        ).text();
    } finally {
      server.close();
    }
    expect(lines).to.have.length(all.length);
    for (const line of lines) expect(JSON.parse(line).message, line).to.include('not valid JSON');
    for (const line of lines) expect(line).not.to.match(LEAK);
  });
});
