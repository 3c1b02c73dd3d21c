import pino, { type DestinationStream, type Logger } from "pino";
import { type Config, secretsOf } from "./config";

/** JSON lines. Secrets are cut from the finished line, as a library's error can quote a URL anywhere. */
export function createLogger(config: Config, destination: DestinationStream = process.stdout): Logger {
  const secrets = secretsOf(config).map((secret) => JSON.stringify(secret).slice(1, -1));
  const write = (line: string): void => destination.write(redact(line, secrets));
  return pino({ level: config.SBET_LOG_LEVEL, base: undefined }, { write });
}

export function redact(text: string, secrets: string[]): string {
  return secrets.reduce((rest, secret) => rest.replaceAll(secret, "[secret]"), text);
}

/** An error's own words, without the request or the query that its library appends. */
export function causeOf(error: unknown): string {
  const { shortMessage, message, query, cause } = Object(error) as Record<string, unknown>;
  return query ? causeOf(cause) : String(shortMessage ?? message ?? error);
}
