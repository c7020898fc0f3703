using InfraTwin.Exchange.Products;

namespace InfraTwin.Exchange.Inspections;

/// <summary>An asset's products for a format that subtracts nothing itself: elements less what they have lost, and each defect.</summary>
internal static class DamagedProducts
{
    public static IEnumerable<Product> Of(DamageView view) =>
    [
        .. Presentation.Of(view.Revision.Model).Products(view.Revision.Model).Select(product => Cut(view, product)),
        .. from defect in view.Damage.Present()
        let sighting = defect.Latest()
        let meshes = sighting.Meshes()
        where meshes.Count > 0
        let entity = sighting.Cutter is null ? "IfcSurfaceFeature" : "IfcVoidingFeature"
        select new Product(defect.Id, entity, "DEFECT", defect.Title(), view.Place(defect).Station)
        {
            Id = defect.Id,
            Bodies = [.. meshes.Select(mesh => new Solid(mesh, DefectShapes.Finish))],
        },
    ];

    private static Product Cut(DamageView view, Product product) => product with
    {
        Bodies = view.Damaged(product) is { } mesh ? [new Solid(mesh, product.Bodies[0].Finish)] : product.Bodies,
        Parts = [.. product.Parts.Select(part => Cut(view, part))],
    };
}
