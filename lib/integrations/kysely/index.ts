export { type EncryptOptions, EncryptedColumnError } from './columns';
export { encryptColumns } from './encrypt-columns';
export { type ColumnOptions, Encrypted, type EncryptedOptions } from './encrypted';
export { type MaskInSqlOptions, maskInSql } from './mask-in-sql';
export { maskResults } from './mask-results';
export { type MigrateOptions, type Progress, migrateColumns } from './migrate';
