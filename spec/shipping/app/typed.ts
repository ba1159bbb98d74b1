import { Sensitive, mask } from 'winston-mask';
import { createKeyring } from 'winston-mask/crypto';
import { describeFixtures } from 'winston-mask/testing';
import policy from './masking.json';

class User {
  @Sensitive('phone') phone = '';
}

export const used = [mask(policy), mask.json(policy), User, createKeyring, describeFixtures];
