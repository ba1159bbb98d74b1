// The servers that the service depends on. They listen on loopback, and fail every request after a delay.
const { once } = require('node:events');
const http = require('node:http');
const net = require('node:net');

const DELAY_MS = 500;
const later = (work) => setTimeout(work, DELAY_MS * (0.5 + Math.random()));

function answerHttp(request, response) {
  request.resume();
  if (request.url.startsWith('/reset')) later(() => request.socket.destroy());
  else if (!request.url.startsWith('/hang')) later(() => response.writeHead(503).end('unavailable'));
}

function postgresMessage(type, body) {
  const message = Buffer.from(`${type}\0\0\0\0${body}`);
  message.writeInt32BE(message.length - 1, 1);
  return message;
}

const READY = postgresMessage('Z', 'I');

const duplicateKey = (email) =>
  postgresMessage(
    'E',
    `SERROR\0C23505\0Mduplicate key value violates unique constraint "users_email_key"\0DKey (email)=(${email}) already exists.\0\0`,
  );

/** Enough of Postgres's protocol to let a client in, and to refuse each statement that has parameters. */
function answerPostgres(socket) {
  let [pending, isStarted, email] = [Buffer.alloc(0), false, ''];
  function answer(type, body) {
    if (type === 'Q') socket.write(Buffer.concat([postgresMessage('C', 'SET\0'), READY]));
    else if (type === 'B') email = /[a-z.]+@example\.com/.exec(body)?.[0];
    else if (type === 'S') later(() => socket.write(Buffer.concat([duplicateKey(email), READY])));
  }
  socket
    .on('error', () => {})
    .on('data', (chunk) => {
      pending = Buffer.concat([pending, chunk]);
      while (pending.length >= 5) {
        // Only the first message has no type before its length.
        const end = isStarted ? 1 + pending.readInt32BE(1) : pending.readInt32BE(0);
        if (pending.length < end) return;
        if (isStarted) answer(pending.toString('latin1', 0, 1), pending.toString('latin1', 5, end));
        else socket.write(Buffer.concat([postgresMessage('R', '\0\0\0\0'), READY]));
        [pending, isStarted] = [pending.subarray(end), true];
      }
    });
}

/** Gives the ports. The servers do not keep the process alive. */
exports.startUpstream = async () => {
  // Closing an idle connection would race with a stalled client's next request.
  const servers = [http.createServer({ keepAliveTimeout: 0 }, answerHttp), net.createServer(answerPostgres)];
  await Promise.all(servers.map((server) => once(server.listen(0, '127.0.0.1').unref(), 'listening')));
  const [httpPort, postgresPort] = servers.map((server) => server.address().port);
  return { httpPort, postgresPort };
};
