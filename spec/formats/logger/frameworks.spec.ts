// maskLogger() on loggers that other libraries make or use.
import { once } from 'node:events';
import { logs } from '@opentelemetry/api-logs';
import { LoggerProvider } from '@opentelemetry/sdk-logs';
import { OpenTelemetryTransportV3 } from '@opentelemetry/winston-transport';
import { expect } from 'chai';
import express from 'express';
import expressWinston from 'express-winston';
import { WinstonModule, utilities } from 'nest-winston';
import winston from 'winston';
import { maskLogger } from 'winston-mask';
import { capture } from '../../support/logging';

const SECRET = 'Plum7Kettle';
const { json, printf } = winston.format;

describe('maskLogger() with other libraries', () => {
  it("masks the line of nest-winston's format on a transport", () => {
    const format = utilities.format.nestLike('Shop', { colors: false, prettyPrint: false, processId: false });
    const { logger: instance, lines } = capture([json()], { transport: { format } });
    const logger = WinstonModule.createLogger({ instance });
    maskLogger(logger.getWinstonLogger(), { extends: ['defaults'], patterns: ['\\[Tenant:(\\w+)\\]'] });
    logger.log({ message: 'signed in', password: SECRET }, 'Tenant:acme');
    logger.error(new Error(`no login with token=${SECRET}`));
    expect(lines[0]).to.contain('[Tenant:****] signed in - {"password":"****"}');
    expect(lines[1]).to.contain('no login with token=****').and.not.contain(SECRET);
  });

  it("masks express-winston's request and error logs", async () => {
    const format = printf(({ message, meta }) => `${message} ${JSON.stringify(meta)}`);
    const { logger, lines } = capture([json()], { transport: { format } });
    const winstonInstance = maskLogger(logger);
    const server = express()
      .use(expressWinston.logger({ winstonInstance }))
      .use((request, _response, next) => next(new Error(`refused token=${request.query.token}`)))
      .use(expressWinston.errorLogger({ winstonInstance }))
      .use((_error, _request, response, _next) => response.status(500).end())
      .listen(0, '127.0.0.1');
    await once(server, 'listening');
    await fetch(`http://127.0.0.1:${server.address().port}/?token=${SECRET}`, {
      headers: { cookie: `sid=${SECRET}` },
    });
    server.close().closeAllConnections();
    expect(lines[0]).to.contain('refused token=****');
    expect(lines[1]).to.contain('HTTP GET /?token=****');
    expect(lines.join()).to.not.contain(SECRET);
  });

  it("masks the fields and the Error that OpenTelemetry's transport sends", () => {
    const records = [];
    const keeping = { onEmit: ({ body, attributes }) => records.push({ body, attributes }) };
    logs.setGlobalLoggerProvider(new LoggerProvider({ processors: [keeping] }));
    try {
      const logger = maskLogger(winston.createLogger()).add(new OpenTelemetryTransportV3());
      logger.info('sent to ann@example.com', { password: SECRET });
      logger.error('failed', new Error(`no login with token=${SECRET}`));
    } finally {
      logs.disable();
    }
    expect(records[0]).to.deep.equal({ body: 'sent to ***************', attributes: { password: '****' } });
    expect(JSON.stringify(records[1])).to.contain('token=****').and.not.contain(SECRET);
  });
});
