// What applications log. Each workload gives the arguments of its calls, and the formats that have to run first.
const { readFileSync } = require('node:fs');
const { format } = require('winston');
const { below, pick, systemLines } = require('./workloads');

const times = (count, make) => Array.from({ length: count }, make);
/** Real payloads, of about 10 kB each. */
const webhooks = () => require('@octokit/webhooks-examples').flatMap(({ examples }) => examples);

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

exports.APPLICATIONS = {
  'Short messages': { calls: () => times(2000, () => [`queue ${below(16)} finished task ${below(1e8)}`]) },
  'Templates, with `splat()`': {
    before: [format.splat()],
    calls: () =>
      times(2000, () => ['shop %s booked parcel %d for %s', `s${below(1e4)}`, below(1e5), 'tomorrow']),
  },
  'Access lines': { calls: () => times(1000, () => [accessLine()]) },
  'System lines': { calls: () => systemLines(2000).map((line) => [line]) },
  'An Error as metadata': {
    before: [format.errors({ stack: true })],
    calls: () => times(500, fileError).map((error) => ['export failed', error]),
  },
  'Webhook payloads': { calls: () => webhooks().map((event) => ['webhook', { event }]) },
  'The same, as text in the message': {
    calls: () => webhooks().map((event) => [`got ${JSON.stringify(event)}`]),
  },
};
