using AlcLang.Cluster.Protocol;
using AlcLang.Runtime.Diagnostics;

namespace AlcLang.Cluster.Workers;

/// <summary>The solves that a worker holds, each for as long as its client is heard from.</summary>
internal sealed class Sessions(WorkerSettings settings, Offer offer)
{
    private readonly Dictionary<Guid, Session> sessions = [];
    private readonly CompiledModels models = new();
    private volatile bool isLeaving;

    public Offer Describe()
    {
        lock (sessions)
            return offer with { Solves = sessions.Count };
    }

    public async Task<Update> Ask(Question question)
    {
        Session? session;
        lock (sessions)
        {
            if (!sessions.TryGetValue(question.Solve, out session) && question.Job is { } job && !isLeaving)
                sessions.Add(question.Solve, session = new Session(stop => Open(job, stop)));
        }

        var update = session is null ? new Update(Progress.Forgotten) : await session.Ask(question);
        return isLeaving && update.Progress == Progress.Forgotten ? new Update(Progress.Leaving) : update;
    }

    public void Renew(Guid solve)
    {
        lock (sessions)
            sessions.GetValueOrDefault(solve)?.Renew();
    }

    public Task Close(Guid solve) => Free((key, _) => key == solve, "finished");

    public Task FreeAbandoned() => Free((_, session) => session.Silence > settings.Lease, "abandoned");

    /// <summary>Frees every solve and takes no more. Their clients move the subproblems.</summary>
    public Task Leave()
    {
        isLeaving = true;
        return Free((_, _) => true, "interrupted");
    }

    private Task Free(Func<Guid, Session, bool> isOver, string reason)
    {
        KeyValuePair<Guid, Session>[] over;
        lock (sessions)
        {
            over = [.. sessions.Where(entry => isOver(entry.Key, entry.Value))];
            Array.ForEach(over, entry => sessions.Remove(entry.Key));
        }

        return Task.WhenAll(over.Select(async entry =>
        {
            await entry.Value.DisposeAsync();
            settings.Log($"{reason}: freed {entry.Value.Summary}");
        }));
    }

    private HostedSubproblems Open(Job job, CancellationToken stop)
    {
        if (job.Build != offer.Build)
            throw new ModelException(ClusterErrors.OtherBuild("this one"));
        var source = new SourceText("model.alc", job.Source);
        var analyses = ExternFolder.SettingsFor(settings.ExternFolder, source) with { KeepRuns = settings.KeepRuns };
        var formulation = job.Formulate(models.Get(source, job.ContractVersion, job.Tables.Keys), source.Path, analyses, settings.Limits);
        formulation.Model.Analyses.Meter.Jobs = job.ExternJobs ?? offer.Threads;
        settings.Log($"solving {formulation.Model.Name}");
        return new HostedSubproblems(formulation, job.ToWarmStart(), offer, stop);
    }
}
