// What applications log. Each workload gives the arguments of its calls, and the formats that have to run first.
const { readFileSync, readdirSync } = require('node:fs');
const { dirname, join } = require('node:path');
const { format } = require('winston');
const { below, pick, systemLines } = require('./workloads');

const times = (count, make) => Array.from({ length: count }, make);
/** Real payloads, of about 10 kB each. Every eighth is enough, and keeps a pass short. */
const webhooks = () =>
  require('@octokit/webhooks-examples')
    .flatMap(({ examples }) => examples)
    .filter((_, index) => index % 8 === 0);

/** Recorded responses of GitHub's API, of about 3 kB each. The package's normalized copies have no real ids. */
function apiBodies() {
  const folder = join(dirname(require.resolve('@octokit/fixtures')), 'scenarios/api.github.com');
  return readdirSync(folder)
    .flatMap((scenario) => require(join(folder, scenario, 'raw-fixture.json')))
    .map(({ response }) => response)
    .filter((body) => typeof body === 'object');
}

function lineInOtherScript() {
  const number = `77${1e9 + below(1e9)}`;
  return pick(
    `Посылка ${number} принята в сортировочном центре и будет передана курьеру до конца дня`,
    `包裹 ${number} 已到达分拣中心，快递员将在今天下午开始派送`,
    `荷物 ${number} は配送センターに到着しました。本日中にお届けします`,
    `وصلت الشحنة ${number} إلى مركز الفرز وسيتم تسليمها اليوم`,
    `Το δέμα ${number} έφτασε στο κέντρο διαλογής και θα παραδοθεί σήμερα`,
  );
}

function accessLine() {
  const address = times(4, () => below(256)).join('.');
  const path = pick(
    `/baskets/${below(1e7)}`,
    `/find?text=blue%20coat&page=${below(20)}`,
    `/static/main.css?v=${1.75e9 + below(1e7)}`,
    '/ready',
  );
  const agent = pick(
    `Mozilla/5.0 (Macintosh; Intel Mac OS X 10_15_7) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/${120 + below(20)}.0.0.0 Safari/537.36`,
    `Mozilla/5.0 (iPhone; CPU iPhone OS 17_${below(7)} like Mac OS X) AppleWebKit/605.1.15 (KHTML, like Gecko) Mobile/15E148`,
    `okhttp/4.${below(13)}.0`,
  );
  const time = `${10 + below(18)}/Feb/2026:${10 + below(14)}:${10 + below(50)}:${10 + below(50)} +0100`;
  return `${address} - - [${time}] "GET ${path} HTTP/1.1" ${pick(200, 200, 302, 404)} ${below(1e5)} "-" "${agent}"`;
}

function fileError(_, index) {
  try {
    return readFileSync(`/no/such/invoice-${index}.pdf`);
  } catch (error) {
    return error;
  }
}

/** The lines that `nextLine` gives, cut to so many characters. */
function textOf(length, nextLine) {
  let text = '';
  for (let index = 0; text.length < length; index++) text += `${nextLine(index)}\n`;
  return text.slice(0, length);
}

/** What a message of a given length may be made of. The last is as full of secrets as a text can be. */
exports.LARGE_MESSAGES = {
  'Access lines': (length) => textOf(length, accessLine),
  'Webhook payloads as text': (length) => {
    const events = webhooks();
    return textOf(length, (index) => JSON.stringify(events[index % events.length]));
  },
  'Nothing but secrets': (length) => textOf(length, (index) => `token=a%20${index}`),
};

exports.APPLICATIONS = {
  'Short messages': { calls: () => times(2000, () => [`queue ${below(16)} finished task ${below(1e8)}`]) },
  'Templates, with `splat()`': {
    before: [format.splat()],
    calls: () =>
      times(2000, () => ['shop %s booked parcel %d for %s', `s${below(1e4)}`, below(1e5), 'tomorrow']),
  },
  'Access lines': { calls: () => times(1000, () => [accessLine()]) },
  'System lines': { calls: () => systemLines(2000).map((line) => [line]) },
  'Text in other scripts': { calls: () => times(1000, () => [lineInOtherScript()]) },
  'An Error as metadata': {
    before: [format.errors({ stack: true })],
    calls: () => times(500, fileError).map((error) => ['export failed', error]),
  },
  'API bodies': { calls: () => apiBodies().map((body) => ['response', { body }]) },
  'Webhook payloads': { calls: () => webhooks().map((event) => ['webhook', { event }]) },
  'The same, as text in the message': {
    calls: () => webhooks().map((event) => [`got ${JSON.stringify(event)}`]),
  },
};
