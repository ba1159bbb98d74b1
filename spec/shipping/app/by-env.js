const { createMasker } = require('winston-mask');

console.log(createMasker({ env: { development: { enabled: false } } }).text('token=abc'));
