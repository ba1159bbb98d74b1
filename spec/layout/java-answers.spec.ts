import { LEVEL, MESSAGE } from 'triple-beam';
import { patternLayout } from 'winston-mask';
import { answersAsJava } from '../support/java-answers';

describe('layouts, beside Logback and Log4j2', () => {
  answersAsJava('layout.json', ({ pattern, dialect, event: { level, mdc, ...event }, expected }) => {
    const format = patternLayout({ pattern, dialect });
    const info = { ...mdc, ...event, level: level.toLowerCase(), [LEVEL]: level.toLowerCase() };
    return () => [format.transform(info)[MESSAGE], expected.replace(/\n(?=(?:\x1b\[[\d;]*m)*$)/, '')];
  });
});
