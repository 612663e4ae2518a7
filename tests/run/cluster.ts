/** A real Slurm of one node, with all its files in one directory and its ports on loopback. */
import { type ChildProcess, execFileSync, spawn, spawnSync } from "node:child_process";
import { lookup } from "node:dns/promises";
import { once } from "node:events";
import { chmodSync, existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { hostname, tmpdir, userInfo } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { findProgram } from "../../src/ts/solvers/programs.ts";
import { until } from "../support/workspace.ts";

export const MAX_ARRAY_SIZE = 3;

const daemon = (name: string): string | undefined => findProgram(name) ?? findProgram(name, ["/usr/sbin"]);

export async function whyNoCluster(): Promise<string | undefined> {
  const missing = ["munged", "mungekey", "slurmctld", "slurmd", "sbatch"].filter((name) => !daemon(name));
  if (missing.length > 0) return `needs ${missing.join(", ")}`;
  // Slurm cannot be given an address to listen on, only told to use the one that the machine's name has.
  const addresses = await lookup(hostname(), { all: true, family: 4 }).catch(() => []);
  const isLocal = addresses.length > 0 && addresses.every(({ address }) => address.startsWith("127."));
  return isLocal ? undefined : "needs a host name that resolves to loopback";
}

async function freePorts(count: number): Promise<number[]> {
  const servers = Array.from({ length: count }, () => createServer().listen(0, "127.0.0.1"));
  await Promise.all(servers.map((server) => once(server, "listening")));
  const ports = servers.map((server) => (server.address() as AddressInfo).port);
  await Promise.all(servers.map((server) => once(server.close(), "close")));
  return ports;
}

function configuration(directory: string, address: string, [controllerPort, nodePort]: number[]): string {
  const [host] = hostname().split(".");
  return `ClusterName=test
SlurmctldHost=${host}(${address})
SlurmctldPort=${controllerPort}
SlurmdPort=${nodePort}
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
SlurmUser=${userInfo().username}
SlurmdUser=${userInfo().username}
AuthType=auth/munge
AuthInfo=socket=${directory}/munge.socket
StateSaveLocation=${directory}/state
SlurmdSpoolDir=${directory}/spool
SlurmctldPidFile=${directory}/slurmctld.pid
SlurmdPidFile=${directory}/slurmd.pid
SlurmctldLogFile=${directory}/slurmctld.log
SlurmdLogFile=${directory}/slurmd.log
MailProg=/bin/true
MpiDefault=none
AccountingStorageType=accounting_storage/none
JobCompType=jobcomp/none
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SlurmdParameters=config_overrides
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
KillWait=10
MaxArraySize=${MAX_ARRAY_SIZE}
NodeName=${host} NodeAddr=${address} CPUs=4
PartitionName=all Nodes=${host} Default=YES State=UP
`;
}

export class Cluster {
  private readonly directory = mkdtempSync(join(tmpdir(), "conjure-slurm-"));
  private readonly daemons: ChildProcess[] = [];
  readonly configuration = join(this.directory, "slurm.conf");
  private readonly env = { ...process.env, SLURM_CONF: this.configuration };

  async start(): Promise<void> {
    const file = (name: string): string => join(this.directory, name);
    for (const name of ["state", "spool"]) mkdirSync(file(name));
    const { address } = await lookup(hostname(), { family: 4 });
    writeFileSync(this.configuration, configuration(this.directory, address, await freePorts(2)));
    execFileSync(daemon("mungekey")!, ["--create", `--keyfile=${file("munge.key")}`]);
    const files = ["key", "log", "pid", "seed"].map((kind) => `--${kind}-file=${file(`munge.${kind}`)}`);
    // munged insists that every user can reach its socket.
    chmodSync(this.directory, 0o755);
    this.launch("munged", ["--foreground", `--socket=${file("munge.socket")}`, ...files]);
    await until("munged listens", () => existsSync(file("munge.socket")));
    this.launch("slurmctld", ["-D"]);
    this.launch("slurmd", ["-D"]);
    await until("the node is idle", () => this.call("sinfo", "--noheader", "--format=%T").trim() === "idle");
  }

  call(program: string, ...args: string[]): string {
    return spawnSync(program, args, { env: this.env, encoding: "utf8" }).stdout;
  }

  async stop(): Promise<void> {
    if (this.daemons.length === 3) {
      this.call("scancel", "--partition=all");
      await until("the queue is empty", () => this.call("squeue", "--noheader") === "");
    }
    for (const running of this.daemons.reverse()) if (running.kill("SIGTERM")) await once(running, "exit");
    rmSync(this.directory, { recursive: true, force: true });
  }

  private launch(name: string, args: readonly string[]): void {
    this.daemons.push(spawn(daemon(name)!, args, { cwd: this.directory, env: this.env, stdio: "ignore" }));
  }
}
