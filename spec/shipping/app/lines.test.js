/* global expect, jest, test */
test('logs', () => require('node:fs').writeFileSync('jest.out', JSON.stringify(require('./lines').lines())));

test('captures, also under fake timers', async () => {
  const { createLogger, format, transports } = require('winston');
  const { maskLogger } = require('winston-mask');
  const { captureLogs } = require('winston-mask/testing');
  const logger = maskLogger(
    createLogger({ format: format.simple(), transports: [new transports.Console()] }),
  );
  jest.useFakeTimers();
  const { lines } = await captureLogs(logger, () => logger.info('token=abc'));
  expect(lines).toEqual(['info: token=****']);
});
