export { chaiMask } from './chai-mask';
export { type TestRunner, describeFixtures } from './describe-fixtures';
