using System.Reflection;
using System.Runtime.CompilerServices;

namespace AlcLang.Runtime.Analyses.Tools;

/// <summary>How the inputs of an analysis go into a .NET method, and its outputs and partials come out.</summary>
internal sealed class MethodSignature(
    AnalysisDeclaration declaration, AnalysisErrors errors, Func<double[], IEnumerable<object?>> pack, int[] outputOfItem, bool hasPartials)
{
    /// <summary>Null if the method has none of the accepted forms.</summary>
    public static MethodSignature? Match(MethodInfo method, AnalysisDeclaration declaration, AnalysisErrors errors)
    {
        var parameters = method.GetParameters();
        bool hasPartials = parameters.Length > 0 && parameters[^1].ParameterType == typeof(double[,]);
        if (Packer(hasPartials ? parameters[..^1] : parameters, declaration.Inputs) is not { } pack || !Returns(method.ReturnType, declaration.Outputs.Length))
            return null;
        var itemNames = method.ReturnParameter.GetCustomAttribute<TupleElementNamesAttribute>()?.TransformNames ?? [];
        return new MethodSignature(declaration, errors, pack, Order(itemNames.OfType<string>(), declaration.Outputs), hasPartials);
    }

    public AnalysisReply Call(Func<object?[], object?> invoke, double[] inputs)
    {
        int outputs = declaration.Outputs.Length;
        double[,]? partials = hasPartials ? new double[outputs, inputs.Length] : null;
        if (partials is not null)
            Buffer.BlockCopy(AnalysisReply.Unknown(partials.Length), 0, partials, 0, partials.Length * sizeof(double));

        object? result;
        try
        {
            result = invoke(partials is null ? [.. pack(inputs)] : [.. pack(inputs), partials]);
        }
        catch (TargetInvocationException thrown) when (thrown.InnerException is { } exception)
        {
            return AnalysisReply.Failed(outputs, $"{exception.GetType().Name}: {exception.Message}");
        }

        return result is null
            ? AnalysisReply.Failed(outputs, "it returned null")
            : new AnalysisReply([.. Unpack(result).Select(AnalysisReply.FiniteOrNaN)], partials?.Cast<double>().Select(AnalysisReply.FiniteOrNaN).ToArray());
    }

    private static Func<double[], IEnumerable<object?>>? Packer(ParameterInfo[] parameters, string[] names)
    {
        if (parameters.Length == names.Length && Array.TrueForAll(parameters, parameter => parameter.ParameterType == typeof(double)))
        {
            int[] order = Order(parameters.Select(parameter => parameter.Name ?? ""), names);
            return inputs => order.Select(input => (object?)inputs[input]);
        }

        if (parameters is not [{ ParameterType: var type }])
            return null;
        if (type.IsAssignableFrom(typeof(double[])))
            return inputs => [inputs.Clone()];
        return type.IsAssignableFrom(typeof(Dictionary<string, double>)) ? inputs => [names.Zip(inputs).ToDictionary()] : null;
    }

    private static bool Returns(Type type, int outputs) =>
        type == typeof(double) ? outputs == 1
        : type.IsAssignableTo(typeof(ITuple)) ? TupleItems(type) == outputs
        : type.IsAssignableTo(typeof(IEnumerable<double>)) || type.IsAssignableTo(typeof(IEnumerable<KeyValuePair<string, double>>));

    /// <summary>How many doubles a tuple holds, its eighth item being the rest; negative if it holds anything else.</summary>
    private static int TupleItems(Type tuple) => tuple.GenericTypeArguments
        .Select((item, index) => item == typeof(double) ? 1 : index == 7 ? TupleItems(item) : short.MinValue)
        .Sum();

    /// <summary>For each of the method's names, the declared position: by name if they are the same names, else in turn.</summary>
    private static int[] Order(IEnumerable<string> names, string[] declared)
    {
        int[] byName = [.. names.Select(name => Array.FindIndex(declared, other => other.Equals(name, StringComparison.OrdinalIgnoreCase)))];
        int[] inTurn = [.. Enumerable.Range(0, declared.Length)];
        return byName.Order().SequenceEqual(inTurn) ? byName : inTurn;
    }

    private IEnumerable<double> Unpack(object result)
    {
        switch (result)
        {
            case double value:
                return [value];
            case ITuple tuple:
                return Enumerable.Range(0, tuple.Length).OrderBy(item => outputOfItem[item]).Select(item => (double)tuple[item]!);
            case IEnumerable<KeyValuePair<string, double>> pairs:
                var named = pairs.ToLookup(pair => pair.Key, pair => pair.Value);
                return declaration.Outputs.Select(name => named.Contains(name) ? named[name].First() : throw errors.WrongSignature($"it returned no '{name}'"));
            default:
                double[] values = [.. (IEnumerable<double>)result];
                return values.Length == outputOfItem.Length ? values : throw errors.WrongSignature($"it returned {values.Length} values for {outputOfItem.Length} outputs");
        }
    }
}
