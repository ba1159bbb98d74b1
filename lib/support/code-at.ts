const { charCodeAt } = String.prototype;

/**
 * `text.charCodeAt(at)`, for loops. V8 has many forms of string, and once a loop has met five of them it looks the
 * method up anew for each character, at three times the cost.
 */
export const codeAt = (text: string, at: number): number => charCodeAt.call(text, at);
