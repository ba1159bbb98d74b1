export { type CapturedEntry, type CapturedLogs, captureLogs } from './capture-logs';
export { chaiMask } from './chai-mask';
export { type FixtureOptions, type TestRunner, describeFixtures } from './describe-fixtures';
