import { createServices } from 'dunder'
import { Debts } from './debts.ts'

export default createServices().bind(Debts)
