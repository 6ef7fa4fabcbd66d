namespace AlcLang.Cluster.Protocol;

/// <summary>A worker as clients see it. The key is its silo's address; <see cref="Nearest"/> is whichever takes the call.</summary>
[Alias("worker")]
internal interface IWorkerGrain : IGrainWithStringKey
{
    const string Nearest = "nearest";

    /// <summary>The silos that Orleans' membership holds to be alive.</summary>
    [Alias("members")]
    [ResponseTimeout("00:00:06")]
    Task<SiloAddress[]> Members();

    [Alias("describe")]
    Task<Offer> Describe();

    /// <summary>Starts on a batch unless it is known, and replies when it is done or a pulse has passed. It is safe to repeat.</summary>
    [Alias("ask")]
    Task<Update> Ask(Question question);

    /// <summary>Keeps a solve that has nothing to ask of this worker for now.</summary>
    [Alias("renew")]
    Task Renew(Guid solve);

    [Alias("close")]
    Task Close(Guid solve);
}
