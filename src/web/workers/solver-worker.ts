// Runs one solver of a race.
import { entrant } from '../tasks/entrant.js';
import { serve } from './protocol.js';
import { useWebHost } from './use-web-host.js';

serve({ entrant }, useWebHost());
