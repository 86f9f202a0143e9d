import { readFileSync } from "node:fs";
import { isIP } from "node:net";
import { InputError } from "@sdproj/model";
import { Redis, type RedisOptions } from "ioredis";
import { messageOf, unlessAborted } from "./waiting.js";

const DEFAULT_PORT = 6379;
/** In milliseconds. */
const CONNECT_TIMEOUT = 5000;
const RETRY_INTERVAL = 250;
/** A connection that is this silent after a command is dead. The largest job takes less on a slow line. */
const SOCKET_TIMEOUT = 120_000;

const CAUSES: Record<string, string | undefined> = {
  ECONNREFUSED: "nothing listens there",
  ENOTFOUND: "there is no such host",
  ECONNRESET: "it closed the connection; is redis:// or rediss:// right for it?",
};

export interface Server {
  readonly redis: Redis;
  /** A failure in words, with no password in them. */
  explain(error: unknown): string;
}

/**
 * Connects, or throws an InputError within seconds. If the server goes away later, commands wait for it for
 * `patience` milliseconds.
 */
export async function connect(
  url: string,
  patience: number,
  notify: (message: string) => void,
): Promise<Server> {
  const options = parseUrl(url);
  const name = `the queue at ${options.host}:${options.port}`;
  const causeOf = (error: unknown): string => {
    const cause = CAUSES[(error as NodeJS.ErrnoException)?.code ?? ""] ?? messageOf(error);
    // A server may quote the command that it refuses.
    return options.password ? cause.replaceAll(options.password, "***") : cause;
  };
  let hasConnected = false;
  let lostAt: number | undefined;
  const redis = new Redis({
    ...options,
    lazyConnect: true,
    connectTimeout: CONNECT_TIMEOUT,
    socketTimeout: SOCKET_TIMEOUT,
    // Without this, a socket that has already closed keeps the process alive for two seconds.
    disconnectTimeout: 0,
    maxRetriesPerRequest: null,
    maintNotifications: "disabled",
    retryStrategy: () =>
      hasConnected && Date.now() - (lostAt ?? Date.now()) <= patience ? RETRY_INTERVAL : null,
  });
  // Each batch adds BullMQ's listeners.
  redis.setMaxListeners(0);
  let firstError: unknown;
  redis.on("error", (error) => {
    firstError ??= error;
  });
  const timeout = AbortSignal.timeout(CONNECT_TIMEOUT);
  try {
    await unlessAborted(
      redis.connect().then(() => redis.ping()),
      timeout,
    );
    // A database that does not exist is only an event.
    if (firstError) throw firstError;
  } catch (error) {
    redis.disconnect();
    const cause = timeout.aborted ? "it does not answer" : causeOf(firstError ?? error);
    throw new InputError(`cannot use ${name}: ${cause}`);
  }

  hasConnected = true;
  redis.on("reconnecting", () => {
    if (lostAt === undefined) notify(`lost ${name}; trying again`);
    lostAt ??= Date.now();
  });
  redis.on("ready", () => {
    if (lostAt !== undefined) notify(`${name} is back`);
    lostAt = undefined;
  });
  const hasGivenUp = (): boolean => redis.status === "end" && lostAt !== undefined;
  return {
    redis,
    explain: (error) => `${name}: ${hasGivenUp() ? `gone for ${patience / 1000} seconds` : causeOf(error)}`,
  };
}

type Address = Pick<RedisOptions, "host" | "port" | "db" | "username" | "password" | "tls">;

/** Stricter than ioredis, which takes a path for a socket, a query for options, and nothing for localhost. */
export function parseUrl(text: string, env: Record<string, string | undefined> = process.env): Address {
  try {
    const { protocol, hostname, port, pathname, search, hash, username, password } = new URL(text);
    if (/^rediss?:$/.test(protocol) && hostname !== "" && /^\/?\d*$/.test(pathname) && search + hash === "") {
      const host = hostname.replace(/^\[|\]$/g, "");
      return {
        host,
        port: port === "" ? DEFAULT_PORT : Number(port),
        db: Number(pathname.slice(1)),
        username: decodeURIComponent(username) || undefined,
        password: decodeURIComponent(password) || env.SDPROJ_QUEUE_PASSWORD || undefined,
        tls: protocol === "rediss:" ? tlsOptions(host, env) : undefined,
      };
    }
  } catch (error) {
    // The others quote the URL.
    if (error instanceof InputError) throw error;
  }
  throw new InputError(
    "the queue's URL must be like redis://HOST:PORT, or rediss:// for TLS, with any special character in a password percent-encoded",
  );
}

function tlsOptions(host: string, env: Record<string, string | undefined>): RedisOptions["tls"] {
  const [ca, cert, key] = ["SDPROJ_QUEUE_CA", "SDPROJ_QUEUE_CERT", "SDPROJ_QUEUE_KEY"].map((variable) => {
    try {
      return env[variable] ? readFileSync(env[variable]) : undefined;
    } catch (error) {
      // The value may be the key itself, by mistake.
      throw new InputError(
        `${variable} must name a file that can be read (${(error as NodeJS.ErrnoException).code})`,
      );
    }
  });
  return { ca, cert, key, servername: isIP(host) ? undefined : host };
}
