import { Sensitive, mask } from 'winston-mask';
import { createKeyring } from 'winston-mask/crypto';
import { type CapturedLogs, captureLogs, describeFixtures } from 'winston-mask/testing';
import policy from './masking.json';

class User {
  @Sensitive('phone') phone = '';
}

export const used = [mask(policy), mask.json(policy), User, createKeyring, describeFixtures];
export const captured = (logger: object): Promise<CapturedLogs> => captureLogs(logger, async () => {});
