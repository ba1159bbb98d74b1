// The words that introduce a credential, and those that show that something else is meant.
// Each list is in lower case, with white space between its words. Lists that look like twins stand side by side, and
// each says why it differs: a word that is safe in one would show a secret, or hide a harmless value, in the other.

/** These mean a credential, even when glued to another word, as in `MYAPITOKEN`. */
export const SURE_WORDS = 'token secret password passwd passphrase pwd credential apikey';
/** The part of `SURE_WORDS` whose values people choose, so that a value need not look random. */
export const PASSWORDS = 'password passwd pwd passphrase';
/** These often mean something else, so the word before them and the value count for more. */
export const LOOSE_WORDS = 'key pass auth';
/** These end too many other words, as in `compat`, so they count only on their own. */
export const SHORT_WORDS = 'pat psk creds';
/** These count only as a token's own prefix, as in `acme_live_…`. */
export const PREFIXES = 'sk tok tkn live test priv';
/** A value that is assigned to one of these names is the key. Vendors whose ids are often logged are left out. */
export const VENDORS = `
  airtable algolia anthropic bitly cloudflare codecov cohere coinbase contentful coveralls datadog deepgram deepl fastly
  finnhub flickr heroku hubspot ipinfo ipstack mailchimp mailgun mailjet mistral newrelic ngrok okta openai openweather
  pagerduty postmark rollbar sendgrid shodan snyk sonar twilio virustotal zendesk
`;

/** Before `key`, these make it a credential's name whatever else is near. */
export const LOCKS = `
  api access secret private priv signing encryption master license licence app application auth consumer client
  subscription unseal recovery admin developer
`;
/** Fewer than `LOCKS`, which only vouch for a random value: under `signingKey2` any value is hidden, and under `appKey2` not. */
export const SURE_LOCKS = 'api access secret private signing encryption master license';
/** As sure as `SURE_LOCKS` in a name, but not as two words: "event=auth key=theme" names no key. */
export const CHOSEN_LOCKS = String.raw`
  pre\s?shared psk o?auth authentication priv privacy wpa(?:\s\d)? wep wifi wlan wi\sfi radius tacacs ipsec ike vpn snmp
  hmac aes cipher crypto crypt encrypt decrypt decryption enc unseal licence
`;
/** Less sure still, so the value has to look chosen: a `sharedKey` may be the key of a shared setting. */
export const LIKELY_LOCKS =
  'shared admin recovery activation consumer webhook jwt ssh sign security passcode';
/** The part of `NO_LOCKS` that services also use for credentials: Azure's `storage_key`, Pushover's `user_key`. */
export const OWNERS_OF_KEYS = 'storage user customer tenant project product routing';
/** After "password", these say what it opens: `PASSWORD_SMTP`. "Email" is missing, since a `passwordEmail` is a message. */
export const SERVICES = `
  db database sql mysql mariadb postgres postgresql pg mssql oracle mongo mongodb redis elastic elasticsearch rabbit rabbitmq
  amqp mqtt kafka smtp imap ldap ftp sftp ssh vpn wifi wlan proxy root keystore truststore
`;
/** Before `code`, these make a one-time code. */
export const ONE_TIME_CODES =
  'verification verify otp totp mfa fa tfa factor sms auth authorization login reset recovery backup activation access pin';
/** Before `key` or `pass`, these name something that opens nothing. */
export const NO_LOCKS = `
  public pub publishable site host idempotency idempotence cache partition sort range hash primary foreign unique
  composite routing row column object s3 bucket file storage blob dedup deduplication group grouping shard lock message
  correlation request trace event job task item entity record resource document node parent start end last next evaluated
  continuation lookup search index project issue flag feature translation query mutation build commit content asset image
  user customer tenant order product alert incident aggregation
`;
/** The same in a sentence only. As a field's name, `GPG_KEY` or `REDIS_KEY` may well hold a secret. */
export const NO_LOCKS_IN_SENTENCES = 'duplicate redis kms gpg pgp websocket instrumentation registry';
/** Right before `key`, these speak of one that somebody holds: "using key …". */
export const HOLDING = 'using the my your our this new old bad';
/** With `key` or `pass`, these make ordinary words: monkey, bypass. */
export const WORD_STARTS = 'mon hot tur don hoc whis joc by com sur tres';
/** Glued to `pass` in a name, these make no password: `lowpass`. More than `WORD_STARTS`, since any value would be hidden. */
export const GLUED_TO_PASS = `
  [a-z]*by [a-z]*com sur tres over under low high band all multi mini sub pre post render one two first second last next
  single no ask get go kee proxy boarding season day gate test
`;
/** As a word of their own before `pass`: `boardingPass`. It lacks `proxy` and `sub`, since `PROXY_PASS` may be a password. */
export const OTHER_PASSES = `
  boarding season day first second third last final next single multi one two by render compiler low high band test
  tests checks? all must should not did will gate
`;
/** Before `token`, these name no credential. Unlike `NO_LOCKS` it lacks `user` and `job`: a `userToken` is one. */
export const OTHER_TOKENS = `
  page next prev previous continuation continue pagination paging sync cursor resume scroll after before delta skip marker forward backward
  idempotency idempotence change creation sequence design colou?r theme cancel cancellation injection eos bos pad unk sep cls unexpected
`;
/** Before `token`, these spare only a short word or a number, since a `sourceToken` may be a credential too. */
export const MODEL_AND_COIN_TOKENS = `
  per first last start end stop mask special generated input output prompt completion max min total native base quote
  from to src dst source target sell buy wrapped lp reward governance underlying collateral fee erc illegal
`;
/** In a line with one of these, a bare `key` is the key of an entry. */
export const STORES =
  'cach redis memcache bucket s3 lock queue kafka partition upload evict insert index duplicate';

/** Between the word and the value, these change nothing: "the token is now …", `KEY_PROD=…`. */
export const FILLERS = `
  s is was now be set to as value val string str text data content hex base b v raw plain prod production dev staging test
  live sandbox old new primary secondary
`;
/** The same at the end of a name: `passwordConfirm`. It has `hash`, which in a sentence is one of `ABOUT`, and no verbs. */
export const VARIANTS = String.raw`
  \d+ v prod production dev development staging stage test qa uat live sandbox local old new prev previous current
  primary secondary backup admin confirm confirmed confirmation verify repeat again retype hash hashed digest encrypted plain plaintext
  text raw value string base b hex
`;
/** After one of these, the value is something about the credential: `key id …`. */
export const ABOUT = `
  id uuid guid sid arn name ref type kind url uri endpoint path file dir address version prefix hint fingerprint thumbprint
  sha md hash digest checksum integrity etag count length policy mint account contract program owner symbol accessor
  public pub kid jti sub nonce state cursor user client customer tenant org project device session request req trace span
  job task order event message commit tx txn transaction signature
`;
/** The same at the end of a name. It lacks the owners in `ABOUT`, since `secret_client` and `token_user` hold secrets. */
export const ABOUT_IN_NAMES = `
  ids? uuid sid arn names? ref type kind url uri endpoint path file dir address version prefix hint fingerprint
  thumbprint sha count length policy at in out mint account contract program owner symbol accessor
`;
/** More of them for "password", under which a value need not look random: `passwordError: 'E1042'`. */
export const ABOUT_PASSWORDS = `
  strength score entropy quality errors? err code status state result reason message msg label placeholder title help
  algorithm algo alg method scheme kdf hasher encoder encoding cipher format pattern regexp? rules? requirements? chars
  characters charset min max age expiry expires expiration ttl timeout date time timestamp on by field selector class
  param attribute attr column key env var link page route template provider source manager mode level step event
  username email host server ip request
`;
/** Right after one of these, the value is an owner or a place: "token for …". */
export const PREPOSITIONS = 'at in out for of by from on with and or';
/** The prefixes of ids and digests. */
export const PUBLIC_PREFIXES = String.raw`
  pk pub public cs phc sha\d+ md5 id user usr req request msg chatcmpl cmpl resp call toolu run thread asst file upload
  org proj acct cus sub evt ch pi pm txn order job task trace
`;
