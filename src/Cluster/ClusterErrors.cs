using System.Net;
using AlcLang.Runtime.Analyses;
using AlcLang.Runtime.Diagnostics;
using static System.FormattableString;

namespace AlcLang.Cluster;

/// <summary>What can go wrong between a solve and its workers.</summary>
internal static class ClusterErrors
{
    private const string Tool = "alcc";
    private const string GoOn = "a solve that has a --checkpoint goes on with --resume";
    private const string SameBuild = "install the same copy of alcc on every machine";

    public static Diagnostic Unreachable(IPEndPoint worker) => Diagnostic.About(
        Tool, 801, Invariant($"the cluster is unreachable: no worker answers at {worker}"),
        Invariant($"start one with 'alcc worker --listen {worker}' and wait for its line with 'ready'; ports {worker.Port} and {worker.Port + 1} must both be open"));

    public static Diagnostic UnknownHost(string host) => Diagnostic.About(
        Tool, 801, $"the name '{host}' has no address", "check its spelling, or give the machine's IP address");

    public static Diagnostic TurnedAway(IPEndPoint worker, bool hasCertificate) => Diagnostic.About(
        Tool, 802, $"the connection to {worker} was turned away",
        hasCertificate
            ? "the worker must use TLS too, and one authority must have signed both certificates, neither of them expired: check --tls-cert and --tls-ca on both sides"
            : "if that worker uses TLS, give --tls-cert, --tls-key and --tls-ca; otherwise check that this is its --listen address");

    public static Diagnostic BadCertificate(string path, string fault) => Diagnostic.About(
        path, 803, fault, "docs/cluster.md shows how to make the certificates with openssl");

    public static Diagnostic CannotListen(IPEndPoint address, string reason) => Diagnostic.About(
        Tool, 804, $"the worker cannot listen on {address}: {reason}", "give --listen an address of this machine, and a port that is free along with the next");

    public static Diagnostic CannotJoin(IPEndPoint membership, string reason) => Diagnostic.About(
        Tool, 805, $"the worker cannot join the cluster whose membership is at {membership}: {AnalysisErrors.Printable(reason)}",
        "check that it runs, that all workers can reach it and one another, and that all or none of them use TLS");

    public static Diagnostic MembershipIsInRedis(IPEndPoint worker, string redis) => Diagnostic.About(
        Tool, 805, $"the cluster of {worker} keeps its membership in Redis", $"give --redis {redis} in place of --join");

    public static Diagnostic OtherBuild(string worker) => Diagnostic.About(Tool, 806, $"{worker} runs another build of AlcLang", SameBuild);

    public static Diagnostic OtherLayout(string path) => Diagnostic.About(
        path, 806, "the model compiles to something other than the client's", "solve the .alc file, or build the assembly again with this alcc");

    public static Diagnostic MissingTable(string path, string table) => Diagnostic.About(
        path, 806, $"the table '{table}' was not sent, and a worker opens no file for a client", "solve the .alc file, or build the assembly again with this alcc");

    public static Diagnostic NoWorker(string path, string subproblem, IEnumerable<string> reasons) => Diagnostic.About(
        path, 807, $"no worker can take {subproblem}: {string.Join("; ", reasons.DefaultIfEmpty("the cluster has none"))}",
        $"start a worker of this build that hosts it, with --allow-extern if it runs an extern; {GoOn}");

    public static Diagnostic ClusterLost(IPEndPoint worker) => Diagnostic.About(
        Tool, 808, $"the cluster at {worker} was lost: none of its workers answers", $"start the workers again; {GoOn}");

    public static Diagnostic WorkerLost(string worker, int subproblems) => new(
        809, new SourceText(Tool, ""), default, Invariant($"the worker {worker} was lost with {subproblems} subproblem{(subproblems == 1 ? "" : "s")}"),
        "the solve goes on if other workers can take over", isError: false);

    public static AnalysisException OutsideFolder(SourceText source, AnalysisDeclaration declaration, string path) => new(new Diagnostic(
        810, source, declaration.Location, $"'{declaration.Name}' names {AnalysisErrors.Printable(path)}, which is outside the worker's folder",
        "put it under the worker's --extern-folder, and name it by its path from there"));

    public static Diagnostic WorkerFailed(string reason) => Diagnostic.About(
        Tool, 811, $"the work failed: {AnalysisErrors.Printable(reason)}", "solve without --cluster to see whether the model is at fault; ALC_TRACE=1 makes a worker print its log");

    public static Diagnostic Evicted() => Diagnostic.About(
        Tool, 812, "the cluster has given this worker up, since it did not answer for some seconds", "start it again, and look for an overloaded machine or a broken network");
}
