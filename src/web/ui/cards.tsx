import type { ComponentChildren, VNode } from 'preact';
import { useState } from 'preact/hooks';
import { htmlTable, widthOf } from '../../report/forms/html-table.js';
import type { Card, Gallery } from '../tasks/sheet.js';
import { CAPTIONS } from './captions.js';
import { Chart } from './chart.js';
import { DownloadButton } from './download-button.js';

/** The characters of a table that fit in half of the results. */
const HALF_WIDTH = 68;

interface FrameProps {
  id: string;
  title: string;
  isWide?: boolean;
  control?: VNode;
  children: ComponentChildren;
}

function Frame({ id, title, isWide, control, children }: FrameProps): VNode {
  return (
    <section class={isWide ? 'card wide' : 'card'}>
      <header>
        <h2>{title}</h2>
        {control}
      </header>
      {CAPTIONS[id] && <p class="caption">{CAPTIONS[id]}</p>}
      {children}
    </section>
  );
}

function GalleryCard({ id, picker, isSlider, pictures, first }: Gallery): VNode {
  const [picked, pick] = useState<string>();
  const shown = pictures.find(({ label }) => label === picked) ?? pictures[first];
  const control = (
    <label>
      {picker}
      {isSlider ? (
        <>
          <input
            type="range"
            min={0}
            max={pictures.length - 1}
            value={pictures.indexOf(shown)}
            aria-valuetext={shown.label}
            onInput={({ currentTarget }) => pick(pictures[currentTarget.valueAsNumber].label)}
          />
          <span class="count" aria-hidden>
            {shown.label}
          </span>
        </>
      ) : (
        <select value={shown.label} onChange={({ currentTarget }) => pick(currentTarget.value)}>
          {pictures.map(({ label }) => (
            <option value={label}>{label}</option>
          ))}
        </select>
      )}
    </label>
  );
  return (
    <Frame id={id} title={shown.title} control={control}>
      <Chart {...shown} />
    </Frame>
  );
}

function OneCard({ card }: { card: Card }): VNode {
  if ('pictures' in card) return <GalleryCard {...card} />;
  if ('picture' in card)
    return (
      <Frame id={card.id} title={card.picture.title}>
        <Chart {...card.picture} />
      </Frame>
    );
  return (
    <Frame
      id={card.id}
      title={card.table.title}
      isWide={widthOf(card.table) > HALF_WIDTH}
      control={card.download && <DownloadButton {...card.download} />}
    >
      <div dangerouslySetInnerHTML={{ __html: htmlTable(card.table) }} />
    </Frame>
  );
}

export function Cards({ cards }: { cards: Card[] }): VNode {
  return (
    <div class="cards">
      {cards.map((card) => (
        <OneCard key={card.id} card={card} />
      ))}
    </div>
  );
}
