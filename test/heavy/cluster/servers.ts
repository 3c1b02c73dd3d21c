// A PgBouncer in transaction mode, with TLS, before the PostgreSQL at TEST_DATABASE_URL, and a Redis.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { connect } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { eventually } from "../../support/relayer";

export const freePort = () => Number(execFileSync("bash", [".ci/free-port"], { encoding: "utf8" }));

async function serve(command, args, port, cwd) {
  const env = { PATH: `${process.env.PATH}:/usr/sbin` };
  const child = spawn(command, args, { cwd, env, stdio: "ignore" });
  await eventually(async () => {
    const socket = connect(port, "127.0.0.1");
    await once(socket, "connect");
    socket.destroy();
  });
  return () => child.kill("SIGKILL") && once(child, "exit");
}

export async function openPgBouncer(databaseUrl) {
  const [folder, port, database] = [mkdtempSync(join(tmpdir(), "sbet-pgbouncer-")), freePort(), new URL(databaseUrl)];
  const certificate = "req -x509 -newkey rsa:2048 -nodes -keyout key -out crt -subj /CN=localhost";
  execFileSync("openssl", certificate.split(" "), { cwd: folder, stdio: "ignore" });
  const settings = [
    ...["[databases]", `* = host=127.0.0.1 port=${database.port}`, "[pgbouncer]"],
    ...["listen_addr = 127.0.0.1", `listen_port = ${port}`, "unix_socket_dir =", "pool_mode = transaction"],
    ...["default_pool_size = 4", "auth_type = trust", "auth_file = users"],
    ...["client_tls_sslmode = require", "client_tls_key_file = key", "client_tls_cert_file = crt"],
  ];
  writeFileSync(join(folder, "settings.ini"), settings.join("\n"));
  writeFileSync(join(folder, "users"), `"${database.username}" ""\n`);
  // It refuses to run as root.
  const user = process.getuid() === 0 ? ["-u", "nobody"] : [];
  for (const path of [folder, join(folder, "key")]) chmodSync(path, 0o755);
  const stop = await serve("pgbouncer", [...user, "settings.ini"], port, folder);

  const untrusting = `postgres://${database.username}@localhost:${port}${database.pathname}?sslmode=verify-full`;
  return {
    untrusting,
    url: `${untrusting}&sslrootcert=${join(folder, "crt")}`,
    async close() {
      await stop();
      rmSync(folder, { recursive: true });
    },
  };
}

export async function openRedis(port = freePort()) {
  const args = ["--bind", "127.0.0.1", "--port", `${port}`, "--save", ""];
  return { port, url: `redis://127.0.0.1:${port}`, close: await serve("redis-server", args, port, tmpdir()) };
}
