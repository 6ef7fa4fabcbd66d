using AlcLang.Report.Markup;
using Microsoft.Msagl.Core.Geometry;
using Microsoft.Msagl.Core.Geometry.Curves;
using Microsoft.Msagl.Core.Layout;
using Microsoft.Msagl.Layout.Layered;
using Microsoft.Msagl.Miscellaneous;

namespace AlcLang.Report.Teams;

/// <summary>The coordination graph as SVG. MSAGL places every box, line and label; its y axis points up.</summary>
internal static class GraphDrawing
{
    // Of the 12-pixel monospaced font that the style sheet gives the labels.
    private const double CharacterWidth = 7.3;
    private const double BoxHeight = 32;
    private const int MostLabels = 60;

    public static Html Of(CoordinationGraph graph)
    {
        var layout = new GeometryGraph { Margins = 10 };
        var nodes = graph.Boxes.ConvertAll(box => new Node(CurveFactory.CreateRectangle(Math.Max(56, WidthOf(box.Label) + 24), BoxHeight, default)));
        var edges = graph.Lines.ConvertAll(line => new Edge(nodes[line.From], nodes[line.To]));
        foreach (var (edge, line) in edges.Zip(graph.Lines).Where(pair => pair.Second.Label.Length > 0 && edges.Count <= MostLabels))
            edge.Label = new Label(WidthOf(line.Label) + 14, 16, edge);

        // MSAGL fills a layer from the right.
        nodes.AsEnumerable().Reverse().ToList().ForEach(layout.Nodes.Add);
        edges.AsEnumerable().Reverse().ToList().ForEach(layout.Edges.Add);
        LayoutHelpers.CalculateLayout(layout, new SugiyamaLayoutSettings { NodeSeparation = 16, LayerSeparation = 36 }, null);
        layout.UpdateBoundingBox();

        var frame = layout.BoundingBox;
        string description = $"Coordination graph of {Print.Some(graph.Boxes.ConvertAll(box => box.Label), 8)}";
        return Html.Of($"""
            <div class="scroll" tabindex="0" role="img" aria-label="{description}"><svg viewBox="{frame.Left} {-frame.Top} {frame.Width} {frame.Height}" style="max-width:{frame.Width * 1.1}px;--least:{frame.Width * 0.75}px">
            {edges.Zip(graph.Lines, Draw)}{nodes.Zip(graph.Boxes, Draw)}{edges.Zip(graph.Lines, Caption)}
            </svg></div>
            """);
    }

    private static double WidthOf(string label) => CharacterWidth * label.Length;

    private static string Fault(bool isAtFault) => isAtFault ? " fault" : "";

    private static Html Draw(Node node, Box box)
    {
        var frame = node.BoundingBox;
        var behind = box.Kind == BoxKind.Family ? Outline(4) : Html.Empty;
        return Html.Of($"""<g class="box {box.Kind.ToString().ToLowerInvariant()}{Fault(box.IsAtFault)}">{behind}{Outline(0)}{Text(node.Center, box.Label)}</g>""");

        Html Outline(double offset) => Html.Of($"""<rect x="{frame.Left + offset}" y="{offset - frame.Top}" width="{frame.Width}" height="{frame.Height}" rx="6"/>""");
    }

    private static Html Draw(Edge edge, Line line) =>
        Html.Of($"""<path class="{(line.IsCoupling ? "coupled" : "link")}{Fault(line.IsAtFault)}" d="M{At(edge.Curve.Start)}{Path(edge.Curve)}"><title>{line.Label}</title></path>""");

    private static Html Caption(Edge edge, Line line) =>
        edge.Label is { } label ? Html.Of($"""<g class="label{Fault(line.IsAtFault)}">{Text(label.Center, line.Label)}</g>""") : Html.Empty;

    private static Html Text(Point centre, string text) => Html.Of($"""<text x="{centre.X}" y="{-centre.Y}">{text}</text>""");

    private static Html At(Point point) => Html.Of($"{point.X},{-point.Y} ");

    private static Html Path(ICurve curve) => curve switch
    {
        Curve whole => Html.Of($"{whole.Segments.Select(Path)}"),
        CubicBezierSegment bezier => Html.Of($"C{At(bezier.B(1))}{At(bezier.B(2))}{At(bezier.B(3))}"),
        Polyline polyline => Html.Of($"L{polyline.Select(At)}"),
        _ => Html.Of($"L{At(curve.End)}"),
    };
}
