import { createHash, timingSafeEqual } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import { type AddressInfo, isIPv4 } from "node:net";
import express, { type ErrorRequestHandler, type RequestHandler, type Router } from "express";
import type { Logger } from "pino";

export interface SiteOptions {
  readonly host: string;
  /** 0 means any free port. */
  readonly port: number;
  readonly token?: string;
}

/** Listening on the address is not allowed, or failed. */
export class SiteRefused extends Error {
  override readonly name = "SiteRefused";
}

/** Nothing is loaded from anywhere else, not even the fonts that Bull Board asks for. */
const CONTENT_POLICY = "default-src 'self' 'unsafe-inline' data:; frame-ancestors 'none'";

/** Listens, and returns the router to add pages to. Only /healthz can be read without the token. */
export async function openSite({ host, port, token }: SiteOptions, log: Logger): Promise<Router> {
  if (!token && !isLoopback(host))
    throw new SiteRefused(`${host} is not a loopback address, so it needs --token or ACHUNIFY_TOKEN`);
  const router = express.Router();
  const app = express().disable("x-powered-by");
  app.use((request, response, next) => {
    response.set({ "Content-Security-Policy": CONTENT_POLICY, "X-Content-Type-Options": "nosniff" });
    if (request.path === "/healthz") next();
    else (token ? requireToken(token) : requireLoopbackName)(request, response, next);
  });
  const onError: ErrorRequestHandler = (error: Error, _request, response, _next) => {
    response.status(503).type("text").send(`${error.message}\n`);
  };
  const server = createServer(app.use(router, onError)).listen(port, host);
  await once(server, "listening").catch((error: Error) => {
    throw new SiteRefused(`cannot listen on ${host}, port ${port}: ${error.message}`);
  });
  log.info(
    { url: `http://${host.includes(":") ? `[${host}]` : host}:${(server.address() as AddressInfo).port}/` },
    "listening",
  );
  return router;
}

function isLoopback(host: string): boolean {
  return ["localhost", "::1", "[::1]"].includes(host) || (isIPv4(host) && host.startsWith("127."));
}

/** Prevents DNS rebinding, in which a web page points its own host name at the loopback address. */
const requireLoopbackName: RequestHandler = (request, response, next) => {
  if (isLoopback(request.hostname ?? "")) next();
  else response.status(403).type("text").send("without a token, this is served only under a loopback name\n");
};

/** Accepts the token as a bearer token, or as the basic-auth password of any user, so that a browser can ask for it. */
function requireToken(token: string): RequestHandler {
  const digest = (text: string): Buffer => createHash("sha256").update(text).digest();
  return (request, response, next) => {
    const [, scheme = "", value = ""] = /^(\w+) (.*)$/.exec(request.headers.authorization ?? "") ?? [];
    const offered =
      scheme.toLowerCase() === "basic"
        ? Buffer.from(value, "base64")
            .toString()
            .replace(/^[^:]*:/, "")
        : value;
    if (timingSafeEqual(digest(offered), digest(token))) next();
    else
      response.status(401).set("WWW-Authenticate", 'Basic realm="achunify"').type("text").send("the token is needed\n");
  };
}
