import { useQuery } from '@tanstack/react-query';
import * as ask from '../api/revision';
import { Download, Section } from '../ui/Parts';
import { Await } from '../ui/States';
import { useView } from './view';

/** A format that is not named here is listed last. */
const groups: [title: string, about: string, ...formats: string[]][] = [
  ['Model and report', 'A report to read, IFC 4.3, and JSON for scripts.', 'default'],
  ['BIM', 'Other forms of the IFC model; the zipped one carries its photos.', 'ifczip', 'alignment', 'ifc4', 'contexts', 'bcf'],
  ['GIS and CAD', 'Lines and points on the map; the alignment as LandXML.', 'geojson', 'kml', 'dxf', 'landxml'],
  ['Tables', 'Inventories and measurements, for a spreadsheet.', 'csv', 'tables'],
  ['3D', 'glTF of the whole, and the surfaces of damaged elements.', 'gltf', 'scene', 'obj', 'stl'],
  ['Structural analysis', 'The frame, for DIANA, CalculiX and other solvers.', 'diana', 'inp', 'frame'],
];

export function Exports() {
  const { of } = useView();
  return (
    <Await query={useQuery(ask.files(of))}>
      {files => {
        const grouped = Map.groupBy(files, file => groups.find(([, , ...formats]) => formats.includes(file.format)));
        return [...groups, undefined]
          .filter(group => grouped.has(group))
          .map(group => (
            <Section key={group?.[0] ?? ''} title={group?.[0] ?? 'Others'}>
              <p className="quiet">{group?.[1]}</p>
              <div className="actions">
                {grouped.get(group)!.map(({ name }) => (
                  <Download key={name} name={name} fetch={() => ask.file(of, name)} />
                ))}
              </div>
            </Section>
          ));
      }}
    </Await>
  );
}
