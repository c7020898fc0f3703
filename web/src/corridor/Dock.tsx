import { useMemo } from 'react';
import { useDistance, useDrawing, useGoTo, useView } from '../asset/view';
import { station } from '../format';
import { selected } from '../scales';
import { chartsOf } from './charts';
import { CrossSection } from './CrossSection';
import { StationChart } from './StationChart';

// Metres to each side that the station's line reaches in the 3D view.
const reach = 7;

/** The charts of a road or a railway and its cross-section, which share one station with the 3D view. */
export function Dock() {
  const { result, axis } = useView();
  const [distance, goTo] = [useDistance(), useGoTo()];
  const charts = useMemo(() => chartsOf(result, axis), [result, axis]);
  const at = axis.stationAt(distance);
  useDrawing(
    useMemo(
      () => ({
        lines: [{ points: [axis.pointAt(distance, -reach), axis.pointAt(distance, reach)], colour: selected }],
        pins: [{ at: axis.pointAt(distance, reach), label: station(at, 1), colour: selected }],
      }),
      [axis, distance, at],
    ),
  );
  return (
    <div className="dock">
      <section className="charts" aria-label="Charts by station">
        <label className="chart" title="Click a chart to go there, drag along it to zoom, and double-click to see all">
          <span>
            Station <strong>{station(at, 1)}</strong>
          </span>
          <input
            type="range"
            min={0}
            max={axis.length}
            step={1}
            value={distance}
            aria-valuetext={station(at)}
            onChange={event => goTo.distance(event.target.valueAsNumber)}
          />
        </label>
        {charts.map(chart => (
          <StationChart key={chart.title} {...{ chart, axis, distance }} hasStations={chart === charts.at(-1)} onPick={goTo.distance} />
        ))}
      </section>
      <CrossSection station={Number(at.toFixed(2))} />
    </div>
  );
}
