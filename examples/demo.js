// The same log calls without masking, and with each of the two usual wirings.
const { join } = require('node:path');
const { createLogger, format, transports } = require('winston');
const { mask } = require('winston-mask');

const policy = join(__dirname, 'masking.json');

function logWith(title, ...formats) {
  console.log(`\n${title}`);
  const logger = createLogger({
    format: format.combine(...formats),
    transports: [new transports.Console()],
  });
  logger.info('user created', { SSN: '786445563', city: 'Chicago', ip: '192.168.1.1' });
  logger.warn('login failed for alice@example.com with password=hunter2');
  logger.info('订单已发货', { customer: { phone: '13812345678', address: '杭州市某某路 1 号' } });
}

logWith('Before, with format.json():', format.json());
logWith("After, with mask.json('masking.json') in its place:", mask.json(policy));
logWith("After, with combine(format.json(), mask('masking.json')):", format.json(), mask(policy));
