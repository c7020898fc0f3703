// Prints the box around each product that web-ifc draws, by instance number, in metres on the model's axes.
import { log } from 'node:console';
import { readFileSync } from 'node:fs';
import { argv } from 'node:process';
import { IfcAPI } from 'web-ifc';

const api = new IfcAPI();
await api.Init();
const report = argv.slice(2).map((path) => {
  const model = api.OpenModel(readFileSync(path), { CIRCLE_SEGMENTS: 96 });
  const boxes = {};
  api.StreamAllMeshes(model, (product) => {
    for (let i = 0; i < product.geometries.size(); i++) {
      const { geometryExpressID, flatTransformation: m } = product.geometries.get(i);
      const geometry = api.GetGeometry(model, geometryExpressID);
      const vertices = api.GetVertexArray(geometry.GetVertexData(), geometry.GetVertexDataSize());
      for (const index of api.GetIndexArray(geometry.GetIndexData(), geometry.GetIndexDataSize())) {
        const [x, y, z] = vertices.subarray(6 * index);
        const along = (axis) => m[axis] * x + m[4 + axis] * y + m[8 + axis] * z + m[12 + axis];

        // Its Y is up.
        const point = [along(0), -along(2), along(1)];
        const [min, max] = boxes[product.expressID] ?? [point, point];
        boxes[product.expressID] = [point.map((v, k) => Math.min(v, min[k])), point.map((v, k) => Math.max(v, max[k]))];
      }
    }
  });
  api.CloseModel(model);
  return boxes;
});
log(`Report: ${JSON.stringify(report)}`);
