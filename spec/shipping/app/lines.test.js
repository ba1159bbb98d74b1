/* global test */
test('logs', () => require('node:fs').writeFileSync('jest.out', JSON.stringify(require('./lines').lines())));
