export type QpErrorCode =
  'invalid-problem' | 'invalid-iterate' | 'invalid-option' | 'not-strictly-convex' | 'parse-error' | 'too-large';

/** Every error that qpbound raises on purpose. The message names the field and index, or the line. */
export class QpError extends Error {
  override readonly name = 'QpError';

  constructor(
    readonly code: QpErrorCode,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}
