said(low, "hi").
said(high, "HI").
