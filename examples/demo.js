// The same log calls without mask() and with it.
const { join } = require('node:path');
const { createLogger, format, transports } = require('winston');
const { mask } = require('winston-mask');

function logWith(title, ...formats) {
  console.log(`\n${title}`);
  const logger = createLogger({
    format: format.combine(format.json(), ...formats),
    transports: [new transports.Console()],
  });
  logger.info('user created', { SSN: '786445563', city: 'Chicago', ip: '192.168.1.1' });
  logger.warn('login failed for alice@example.com with password=hunter2');
  logger.info('订单已发货', { customer: { phone: '13812345678', address: '杭州市某某路 1 号' } });
}

logWith('Before:');
logWith("After, with mask('masking.json'):", mask(join(__dirname, 'masking.json')));
