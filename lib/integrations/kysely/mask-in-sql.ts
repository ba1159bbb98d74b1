import { type Expression, type RawBuilder, sql } from 'kysely';
import { ConfigError, refuseUnknownKeys } from '../../errors';

export interface MaskInSqlOptions {
  readonly keepStart?: number;
  readonly keepEnd?: number;
  /** `*` by default. */
  readonly char?: string;
}

/**
 * Masks a text column inside PostgreSQL, so that its value never leaves the database. A short one is hidden
 * whole.
 *
 * @example
 * import { maskInSql } from 'winston-mask/kysely';
 * import { db } from 'your-database';
 *
 * const phone = maskInSql('phone', { keepEnd: 4 }).as('phone');
 * console.log(await db.selectFrom('users').select(phone).execute());
 * // => [ { phone: '*******5678' } ]
 */
export function maskInSql(
  column: string | Expression<string | null>,
  options: MaskInSqlOptions = {},
): RawBuilder<string | null> {
  refuseUnknownKeys(options, ['keepStart', 'keepEnd', 'char']);
  const { keepStart = 0, keepEnd = 0, char = '*' } = options;
  if (![keepStart, keepEnd].every((count) => Number.isSafeInteger(count) && count >= 0))
    throw new ConfigError('"keepStart" and "keepEnd" count characters', {
      fix: 'give whole numbers, from 0',
    });
  const text = typeof column === 'string' ? sql.ref(column) : column;
  const [start, end, kept] = [keepStart, keepEnd, keepStart + keepEnd].map((count) => sql.lit(count));
  const length = sql`char_length(${text})`;
  const masked = sql`concat(left(${text}, ${start}), repeat(${char}, ${length} - ${kept}), right(${text}, ${end}))`;
  return sql`(case when ${length} > ${kept} then ${masked} else repeat(${char}, ${length}) end)`;
}
