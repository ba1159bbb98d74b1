const { describeFixtures } = require('winston-mask/testing');

describeFixtures('fixtures', 'masking.json');
