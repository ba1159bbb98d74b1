// What the README shows: the same log calls with no mask and in each wiring, and a fixture test.
const { spawnSync } = require('node:child_process');
const { join } = require('node:path');
const { createLogger, format, transports } = require('winston');
const { mask, maskLogger, replace } = require('winston-mask');

const policy = join(__dirname, 'masking.json');

const loggerWith = (...formats) =>
  createLogger({ format: format.combine(...formats), transports: [new transports.Console()] });

function show(title, logger) {
  console.log(`\n${title}`);
  logger.info('user created with age=41', { SSN: '786445563', city: 'Chicago', ip: '192.168.1.1' });
  logger.warn('login failed for alice@example.com with password=hunter2');
  logger.info('订单已发货', { customer: { phone: '13812345678', address: '杭州市某某路 1 号' } });
}

show('Before, with format.json():', loggerWith(format.json()));
show("After, with combine(format.json(), mask('masking.json')):", loggerWith(format.json(), mask(policy)));
show("After, with mask.json('masking.json') in place of both:", loggerWith(mask.json(policy)));
show(
  "After, with combine(format.simple(), replace(/(?<=age=)\\d+/, '?'), mask('masking.json')):",
  loggerWith(format.simple(), replace(/(?<=age=)\d+/, '?'), mask(policy)),
);
show(
  "After, with maskLogger(logger, 'masking.json'), where the transport has a format of its own:",
  maskLogger(createLogger({ transports: [new transports.Console({ format: format.simple() })] }), policy),
);

console.log('\nThe policy, tested in mocha against the logs in examples/fixtures:');
const mocha = [require.resolve('mocha/bin/mocha.js'), '--no-config', 'masking.spec.js'];
process.exitCode = spawnSync(process.execPath, mocha, { cwd: __dirname, stdio: 'inherit' }).status ?? 1;
