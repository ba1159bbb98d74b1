/** Runs some work with these environment variables set. */
export function withVariables(variables, work) {
  Object.assign(process.env, variables);
  try {
    return work();
  } finally {
    for (const name of Object.keys(variables)) delete process.env[name];
  }
}

/** The messages of the process warnings that some work gives. They are not printed. */
export async function warningsOf(work) {
  const [{ emitWarning }, messages] = [process, []];
  process.emitWarning = (message) => messages.push(message);
  try {
    await work();
    await new Promise(setImmediate);
  } finally {
    process.emitWarning = emitWarning;
  }
  return messages;
}
