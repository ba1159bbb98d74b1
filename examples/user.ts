// One class, masked one way in the log and another in the response. Run it with: npx tsx examples/user.ts
import type { AddressInfo } from 'node:net';
import express from 'express';
import { createLogger, transports } from 'winston';
import { Sensitive, mask } from 'winston-mask';
import { maskResponses } from 'winston-mask/express';

class User {
  name = 'Alice';
  @Sensitive('email', { in: ['logs'] }) email = 'alice@example.com';
  @Sensitive('phone') phone = '13812345678';
  @Sensitive('remove') passwordHash = 'not-a-real-hash';
}

const logger = createLogger({ format: mask(), transports: [new transports.Console()] });

const app = express().use(maskResponses());
app.get('/me', (_request, response) => {
  const user = new User();
  logger.info('profile read', user);
  response.json(user);
});

const server = app.listen(0, '127.0.0.1', async () => {
  const response = await fetch(`http://127.0.0.1:${(server.address() as AddressInfo).port}/me`);
  console.log(`response: ${await response.text()}`);
  server.close();
});
