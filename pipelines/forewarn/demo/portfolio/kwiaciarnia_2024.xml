<?xml version="1.0" encoding="UTF-8"?>
<JednostkaMikro xmlns="http://www.mf.gov.pl/schematy/SF/DefinicjeTypySprawozdaniaFinansowe/2025/01/01/JednostkaMikroWZlotych"
 xmlns:j="http://www.mf.gov.pl/schematy/SF/DefinicjeTypySprawozdaniaFinansowe/2025/01/01/JednostkaMikroStruktury"
 xmlns:d="http://www.mf.gov.pl/schematy/SF/DefinicjeTypySprawozdaniaFinansowe/2018/07/09/DefinicjeTypySprawozdaniaFinansowe/">
<Naglowek><d:OkresOd>2024-01-01</d:OkresOd><d:OkresDo>2024-12-31</d:OkresDo><d:DataSporzadzenia>2025-03-31</d:DataSporzadzenia>
<j:KodSprawozdania kodSystemowy="SFJMIZ (1)" wersjaSchemy="1-3">SprFinJednostkaMikroWZlotych</j:KodSprawozdania><j:WariantSprawozdania>1</j:WariantSprawozdania></Naglowek>
<InformacjeOgolneJednostkaMikro>
<P_1><P_1A><d:NazwaFirmy>Fikcyjna Kwiaciarnia sp. z o.o.</d:NazwaFirmy></P_1A><P_1C>9999000085</P_1C><P_1D>0000999104</P_1D></P_1>
<P_3><d:DataOd>2024-01-01</d:DataOd><d:DataDo>2024-12-31</d:DataDo></P_3>
<P_5><P_5A>true</P_5A><P_5B>true</P_5B></P_5>
</InformacjeOgolneJednostkaMikro>
<BilansJednostkaMikro>
<j:Aktywa><d:KwotaA>200000.00</d:KwotaA><d:KwotaB>175000.00</d:KwotaB>
<j:Aktywa_A><d:KwotaA>44000.00</d:KwotaA><d:KwotaB>48000.00</d:KwotaB></j:Aktywa_A>
<j:Aktywa_B><d:KwotaA>156000.00</d:KwotaA><d:KwotaB>127000.00</d:KwotaB>
<j:Aktywa_B_1><d:KwotaA>34000.00</d:KwotaA><d:KwotaB>31000.00</d:KwotaB></j:Aktywa_B_1>
<j:Aktywa_B_2><d:KwotaA>25000.00</d:KwotaA><d:KwotaB>22000.00</d:KwotaB></j:Aktywa_B_2></j:Aktywa_B></j:Aktywa>
<j:Pasywa><d:KwotaA>200000.00</d:KwotaA><d:KwotaB>175000.00</d:KwotaB>
<j:Pasywa_A><d:KwotaA>132414.00</d:KwotaA><d:KwotaB>112615.00</d:KwotaB>
<j:Pasywa_A_1><d:KwotaA>5000.00</d:KwotaA><d:KwotaB>5000.00</d:KwotaB></j:Pasywa_A_1></j:Pasywa_A>
<j:Pasywa_B><d:KwotaA>67586.00</d:KwotaA><d:KwotaB>62385.00</d:KwotaB>
<j:Pasywa_B_1><d:KwotaA>3000.00</d:KwotaA><d:KwotaB>2000.00</d:KwotaB></j:Pasywa_B_1></j:Pasywa_B></j:Pasywa></BilansJednostkaMikro>
<RZiSJednostkaMikro>
<j:A><d:KwotaA>655000.00</d:KwotaA><d:KwotaB>612000.00</d:KwotaB></j:A>
<j:B><d:KwotaA>609200.00</d:KwotaA><d:KwotaB>572200.00</d:KwotaB>
<j:B_I><d:KwotaA>4000.00</d:KwotaA><d:KwotaB>4300.00</d:KwotaB></j:B_I>
<j:B_II><d:KwotaA>440700.00</d:KwotaA><d:KwotaB>413400.00</d:KwotaB></j:B_II>
<j:B_III><d:KwotaA>164500.00</d:KwotaA><d:KwotaB>154500.00</d:KwotaB></j:B_III></j:B>
<j:C><d:KwotaA>5400.00</d:KwotaA><d:KwotaB>4800.00</d:KwotaB></j:C>
<j:D><d:KwotaA>3300.00</d:KwotaA><d:KwotaB>3100.00</d:KwotaB></j:D>
<j:E><d:KwotaA>9101.00</d:KwotaA><d:KwotaB>7885.00</d:KwotaB></j:E>
<j:F><d:KwotaA>38799.00</d:KwotaA><d:KwotaB>33615.00</d:KwotaB></j:F></RZiSJednostkaMikro>
</JednostkaMikro>
