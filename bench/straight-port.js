// MaskingPatternLayout with no tuning: the baseline of the benchmark, and the reference of the property tests.
exports.starGroups = ({ source, flags }) => {
  const regex = new RegExp(source, `${flags}d`);
  return (line) => {
    let output = '';
    let done = 0;
    for (let match; (match = regex.exec(line));) {
      if (!match[0]) regex.lastIndex++;
      const spans = match.indices.slice(1).filter(Boolean);
      for (const [start, end] of spans.length > 1 ? spans.sort((a, b) => a[0] - b[0]) : spans) {
        if (end <= done) continue;
        output += line.slice(done, Math.max(done, start)).padEnd(end - done, '*');
        done = end;
      }
    }
    return output + line.slice(done);
  };
};
