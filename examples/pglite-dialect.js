// Connects Kysely to PGlite, an embedded PostgreSQL. With a server, pass a pg Pool in place of this one.
const { PostgresDialect } = require('kysely');

exports.dialectOf = (postgres) => {
  const client = {
    async query(text, parameters) {
      const { rows, affectedRows } = await postgres.query(text, [...parameters]);
      return {
        rows,
        rowCount: affectedRows,
        command: /^(?:insert|update|delete|merge)/i.exec(text)?.[0].toUpperCase(),
      };
    },
    release() {},
  };
  return new PostgresDialect({ pool: { connect: async () => client, end: async () => {} } });
};
