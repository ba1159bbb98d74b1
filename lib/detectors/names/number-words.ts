// The words that say what a number is. Each list is in lower case, with white space between its words.

/** After these, a number identifies a thing. It lacks the owners in `PERSONAL`, whose id may be their phone number. */
export const IDS = `
  id uuid guid [ptu]id trace span blk block txn? transaction order invoice seq sequence serial offset hash checksum crc
  nonce port version session job imei iccid imsi cursor seed tracking shipment parcel waybill awb barcode ean gtin upc
  isbn sku asin build run revision rev commit ticket receipt booking batch lot inode ino snowflake shard partition lsn
  etag fingerprint generation position index page event request task issue comment tweet post product item
`;
/** After these, a number is a size or a time. */
export const AMOUNTS = String.raw`
  size length byte bit count total sum time timestamp ts m?s ns us nano milli micro second epoch duration elapsed
  latency uptime tick cycle at date created updated modified expires expiry exp iat nbf since until deadline [amc]time
  memory \w*mem free used usage limit quota capacity available avail remaining rss vsz heap external buffer cached swap
  disk space storage allocated committed reserved peak max min avg mean score amount balance price supply volume gas wei
  lamport view hit op packet row record rx tx read written
`;
/** In a path or a name, what follows these may be a person's number. Each is written as it stands before a plural's `s`. */
export const PERSONAL = `
  user customer member account contact client subscriber recipient profile patient employee driver lead friend
  student guest buyer seller owner number line sms mms otp verification message call conversation chat card payment
  statu addres identitie wallet
`;
