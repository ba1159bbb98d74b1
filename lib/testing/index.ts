export { chaiMask } from './chai-mask';
export { describeFixtures } from './describe-fixtures';
