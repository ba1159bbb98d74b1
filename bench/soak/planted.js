// The invented secrets that the service's errors hold, and the search for them in a line.
const secret = (name) => `Plum7${name}99cXy71`;

const PLANTED = {
  axiosHeader: secret('Kettle'),
  axiosBody: secret('Saddle'),
  axiosBytes: secret('Barrel'),
  fetchUrl: secret('Candle'),
  fetchBytes: secret('Hammer'),
  pgDetail: 'heron.meadow@example.com',
  sequelizePassword: secret('Ladder'),
  sequelizeEmail: 'wren.thicket@example.com',
};

/** JSON has a Buffer as `[80,108]`, and a Uint8Array as `{"0":80,"1":108}`, whose keys json() sorts as text. */
const BYTES = /\[\d{1,3}(?:,\d{1,3})+\]|\{"0":\d{1,3}(?:,"\d+":\d{1,3})+\}/g;

/** The names of the secrets that a line shows, as text or as bytes. */
function shownIn(line) {
  const decoded = (line.match(BYTES) ?? []).map((json) => Buffer.from(Object.values(JSON.parse(json))));
  return Object.keys(PLANTED).filter((name) =>
    [line, ...decoded].some((text) => text.includes(PLANTED[name])),
  );
}

module.exports = { PLANTED, shownIn };
