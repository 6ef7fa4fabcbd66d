using AlcLang.Runtime.Subproblems.Layout;
using AlcLang.Runtime.Subproblems.Requests;

namespace AlcLang.Cluster.Protocol;

/// <summary>Names each type of request on the wire, and keeps one of each to read it into.</summary>
internal sealed class RequestKinds(Formulation formulation)
{
    private static readonly (Type Type, Func<Formulation, Request> New)[] Kinds =
    [
        Kind(formulation => new SurveyRequest(formulation)),
        Kind(formulation => new SolveRequest(formulation)),
        Kind(formulation => new JudgeRequest(formulation)),
        Kind(formulation => new DesignRequest(formulation)),
        Kind(formulation => new LetRequest(formulation)),
        Kind(formulation => new RevertRequest(formulation)),
        Kind(formulation => new SaveRequest(formulation)),
        Kind(formulation => new RestoreRequest(formulation)),
        Kind(formulation => new TrialRequest(formulation)),
        Kind(formulation => new MoveRequest(formulation)),
        Kind(formulation => new ImproveRequest(formulation)),
        Kind(formulation => new SaveRegionRequest(formulation)),
        Kind(formulation => new RestoreRegionRequest(formulation)),
        Kind(formulation => new CallRequest(formulation)),
    ];

    private readonly Request?[] requests = new Request?[Kinds.Length];

    public Request this[int kind] => requests[kind] ??= Kinds[kind].New(formulation);

    public static int KindOf(Type request) => Array.FindIndex(Kinds, kind => kind.Type == request);

    private static (Type, Func<Formulation, Request>) Kind<T>(Func<Formulation, T> make)
        where T : Request => (typeof(T), make);
}
