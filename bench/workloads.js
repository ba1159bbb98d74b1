// Invented logs, the same on every run.
let seed = 7;
const below = (limit) => (seed = (seed * 16807) % 2147483647) % limit;
const pick = (...options) => options[below(options.length)];
Object.assign(exports, { below, pick });
const hex = (length) => Array.from({ length }, () => below(16).toString(16)).join('');
const ip = () => `192.0.${below(256)}.${below(256)}`;
const time = () => new Date(Date.UTC(2024, 0, 31) + below(864e5)).toISOString();

/** Through bytes, so that it is one flat string, as a line read from a file is. */
const flat = (text) => Buffer.from(text).toString();

exports.PATTERNS = [
  String.raw`\"SSN\"\s*:\s*\"(.*?)\"`,
  String.raw`\"address\"\s*:\s*\"(.*?)\"`,
  String.raw`(\d+\.\d+\.\d+\.\d+)`,
  String.raw`([\w.-]+@[\w.-]+\.\w+)`,
];

exports.RESPELT = [
  String.raw`"(?:SSN|taxId)":"([^"]*)"`,
  String.raw`"address": ?"([^"]+)"`,
  String.raw`((?:\d{1,3}\.){3}\d{1,3})`,
  String.raw`([A-Za-z0-9._%+-]+@[A-Za-z0-9.-]+\.[A-Za-z]{2,})`,
];

const NAMES =
  'password secret apiKey cardNo iban passport birthDate salary licence session cookie diagnosis account'.split(
    ' ',
  );

/** The four patterns, and others for keys in JSON and in text. */
exports.manyPatterns = (count) =>
  Array.from({ length: count }, (_, at) => {
    const name = NAMES[(at >> 1) % NAMES.length] + (at < 30 ? '' : at);
    return exports.PATTERNS[at] ?? (at % 2 ? String.raw`${name}=(\S+)` : String.raw`"${name}"\s*:\s*"(.*?)"`);
  });

/** Entries of a web service. `share` of them hold four personal values. */
exports.entries = (share, count = 2000) =>
  Array.from({ length: count }, () => ({
    level: 'info',
    message: `${pick('cart updated', 'payment accepted', 'shipment booked')} for basket ${hex(8)}`,
    timestamp: time(),
    service: 'storefront',
    requestId: hex(32),
    http: {
      method: pick('GET', 'POST'),
      path: `/shop/baskets/${hex(12)}/lines?currency=EUR`,
      headers: { accept: 'application/json', 'user-agent': 'curl/8.5 (x86_64-pc-linux-gnu)' },
    },
    result: { status: pick(200, 200, 201, 404), duration: below(800) },
    ...(below(1000) < share * 1000 && {
      customer: { SSN: '536228726', address: '1 Example Road', email: `c${hex(6)}@example.com`, ip: ip() },
    }),
  }));

exports.systemLines = (count = 4000) =>
  Array.from({ length: count }, () => {
    const event = pick(
      `kernel: eth0: link is up at ${below(1000)} Mbps, flow control rx`,
      `cron[${below(32768)}]: session closed for user backup after ${below(60)}.${below(1000)} s`,
      `INFO org.example.storage.BlockStore: verified block ${hex(16)} of ${below(1e8)} bytes`,
      `WARN org.example.scheduler.Worker: task ${below(1e5)} waited too long, retrying`,
      `sshd[${below(32768)}]: connection closed by ${ip()} port ${below(65536)}`,
    );
    return flat(`${time()} node-${below(40)} ${event}`);
  });

exports.customers = (count, Class = Object) =>
  Array.from({ length: count }, (_, id) =>
    Object.assign(new Class(), {
      id,
      name: `Customer ${id}`,
      email: `c${hex(6)}@example.com`,
      phone: `138${10_000_000 + below(9e7)}`,
      plan: pick('free', 'team'),
      active: true,
      address: { city: pick('Ulm', 'Lyon'), country: pick('DE', 'FR') },
      createdAt: time(),
    }),
  );

exports.asLines = (entries) => entries.map((entry) => flat(JSON.stringify(entry)));
