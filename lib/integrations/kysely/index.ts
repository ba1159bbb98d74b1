export { checkColumns } from './check-columns';
export { type EncryptOptions, EncryptedColumnError, MaskedColumnError } from './columns';
export { encryptColumns } from './encrypt-columns';
export { type ColumnOptions, Encrypted, type EncryptedOptions } from './encrypted';
export { type MaskInSqlOptions, maskInSql } from './mask-in-sql';
export { type MaskResultsOptions, maskResults } from './mask-results';
export { type MigrateOptions, type Migrated, type Progress, migrateColumns } from './migrate';
