import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import axios from 'axios';
import { expect } from 'chai';
import express from 'express';
import winston from 'winston';
import DailyRotateFile from 'winston-daily-rotate-file';
import { mask } from 'winston-mask';
import { folderWith, read, root } from '../support/files';
import { capture } from '../support/logging';
import { failureOf } from '../support/samples';

const { combine, json, prettyPrint } = winston.format;
const SECRET = 'zq7hunterxv9kd2mwp4t';
const MASKED = { level: 'info', message: 'login token=****', user: { password: '****', name: 'Jo' } };

function logTo(transport) {
  const logger = winston.createLogger({ format: combine(json(), mask()), transports: [transport] });
  return logger.info(`login token=${SECRET}`, { user: { password: SECRET, name: 'Jo' } });
}

async function withServer(handler, use) {
  const server = createServer(handler).listen(0, '127.0.0.1');
  await once(server, 'listening');
  try {
    return await use(server.address().port);
  } finally {
    server.close().closeAllConnections();
  }
}

function inChild(body) {
  const script = `const winston = require('winston'); const { mask } = require('winston-mask'); const { format, transports } = winston; ${body}`;
  const { stdout, stderr } = spawnSync(process.execPath, ['-', '--password', SECRET], {
    cwd: root,
    input: script,
    encoding: 'utf8',
  });
  return stdout + stderr;
}

describe('mask() with real transports', () => {
  const files = {
    File: (folder) => new winston.transports.File({ filename: join(folder, 'app.log') }),
    'winston-daily-rotate-file': (folder) =>
      new DailyRotateFile({ dirname: folder, filename: 'app-%DATE%.log' }),
  };
  for (const [name, transportIn] of Object.entries(files)) {
    it(`writes a masked line through ${name}`, async () => {
      const folder = folderWith();
      const logger = logTo(transportIn(folder));
      const written = () =>
        readdirSync(folder)
          .filter((file) => file.endsWith('.log'))
          .map((file) => read(folder, file))
          .join('');
      while (!written()) await setTimeout(5);
      logger.close();
      expect(JSON.parse(written())).to.deep.equal(MASKED);
    });
  }

  it('sends masked fields through Http', async () => {
    let receive;
    const received = new Promise((resolve) => (receive = resolve));
    const handler = async (request, response) =>
      response.end(receive(Buffer.concat(await request.toArray())));
    await withServer(handler, async (port) => {
      const transport = new winston.transports.Http({ host: '127.0.0.1', port });
      logTo(transport);
      expect(JSON.parse(await received)).to.deep.equal(MASKED);
      await once(transport, 'logged');
    });
  });

  it("holds for a Console with its own format, as in winston's quick start", () => {
    const output =
      inChild(`winston.createLogger({ format: format.combine(format.json(), mask()), transports: [new transports.Console({ format: format.simple() })] })
      .info('login', { password: '${SECRET}' });`);
    expect(output).to.equal('info: login {"password":"****"}\n');
  });

  const crashes = {
    exceptionHandlers: 'setImmediate(() => { throw error; })',
    rejectionHandlers: 'Promise.reject(error)',
  };
  for (const [option, crash] of Object.entries(crashes)) {
    it(`holds for ${option}, the command line included`, () => {
      const output =
        inChild(`winston.createLogger({ format: format.combine(format.json(), mask()), exitOnError: false, ${option}: [new transports.Console()] });
        const error = Object.assign(new Error('bad token=' + process.argv[3]), { password: process.argv[3] }); ${crash};`);
      expect(output).to.contain('bad token=****').and.contain('"--password","****"').and.not.contain(SECRET);
    });
  }

  function printedEveryWay(...args) {
    const wirings = [
      [json(), mask()],
      [mask(), json()],
      [mask(), prettyPrint({ depth: 8 })],
    ];
    return wirings.map((formats) => {
      const { logger, lines } = capture(formats);
      logger.error(...args);
      return lines[0];
    });
  }

  it('hides the credentials in a real axios error', async () => {
    const error = await withServer(
      (_, response) => response.writeHead(401).end(),
      (port) =>
        failureOf(
          axios.post(
            `http://127.0.0.1:${port}/v1?api_key=${SECRET}`,
            { password: SECRET },
            { proxy: false, headers: { Authorization: `Token ${SECRET}` } },
          ),
        ),
    );
    for (const line of [
      ...printedEveryWay('failed', error),
      ...printedEveryWay('failed', { error }),
      ...printedEveryWay(error),
    ])
      expect(line).to.contain('401').and.not.contain(SECRET);
    expect(error.config.headers.Authorization).to.contain(SECRET);
  });

  it('hides the credentials in a real Express request', async () => {
    let lines;
    const app = express().use(express.json(), (req, res) =>
      res.end(void (lines = printedEveryWay('request', { req }))),
    );
    const headers = { cookie: `sid=${SECRET}`, authorization: `Token ${SECRET}` };
    await withServer(app, (port) =>
      axios.post(
        `http://127.0.0.1:${port}/login?token=${SECRET}`,
        { password: SECRET },
        { proxy: false, headers },
      ),
    );
    for (const line of lines) expect(line).to.contain('/login').and.not.contain(SECRET);
  });
});
