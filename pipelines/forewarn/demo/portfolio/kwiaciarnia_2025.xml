<?xml version="1.0" encoding="UTF-8"?>
<Dokument xmlns="http://crd.gov.pl/wzor/2025/08/12/13821/"
 xmlns:j="http://www.mf.gov.pl/schematy/SF/DefinicjeTypySprawozdaniaFinansowe/2018/07/09/JednostkaMikroStruktury"
 xmlns:d="http://www.mf.gov.pl/schematy/SF/DefinicjeTypySprawozdaniaFinansowe/2018/07/09/DefinicjeTypySprawozdaniaFinansowe/"><OpisDokumentu/><DaneDokumentu/><TrescDokumentu format="text/xml" kodowanie="XML"><JednostkaMikro>
<Naglowek><d:OkresOd>2025-01-01</d:OkresOd><d:OkresDo>2025-12-31</d:OkresDo><d:DataSporzadzenia>2026-03-31</d:DataSporzadzenia>
<j:KodSprawozdania kodSystemowy="SFJMIZ (2)" wersjaSchemy="1-0E">SprFinJednostkaMikroWZlotych</j:KodSprawozdania><j:WariantSprawozdania>2</j:WariantSprawozdania></Naglowek>
<InformacjeOgolneJednostkaMikro>
<P_1><P_1A><d:NazwaFirmy>Fikcyjna Kwiaciarnia sp. z o.o.</d:NazwaFirmy></P_1A><P_1B><FormaPrawna>17</FormaPrawna></P_1B><P_1C>9999000085</P_1C><P_1D>0000999104</P_1D></P_1>
<P_3><d:DataOd>2025-01-01</d:DataOd><d:DataDo>2025-12-31</d:DataDo></P_3>
<P_5><P_5A>1</P_5A><P_5B>1</P_5B></P_5><P_7>3</P_7><P_8>2</P_8>
</InformacjeOgolneJednostkaMikro>
<BilansJednostkaMikro>
<j:Aktywa><d:KwotaA>227000.00</d:KwotaA><d:KwotaB>200000.00</d:KwotaB>
<j:Aktywa_A><d:KwotaA>52000.00</d:KwotaA><d:KwotaB>44000.00</d:KwotaB></j:Aktywa_A>
<j:Aktywa_B><d:KwotaA>175000.00</d:KwotaA><d:KwotaB>156000.00</d:KwotaB>
<j:Aktywa_B_1><d:KwotaA>36000.00</d:KwotaA><d:KwotaB>34000.00</d:KwotaB></j:Aktywa_B_1>
<j:Aktywa_B_2><d:KwotaA>27000.00</d:KwotaA><d:KwotaB>25000.00</d:KwotaB></j:Aktywa_B_2></j:Aktywa_B></j:Aktywa>
<j:Pasywa><d:KwotaA>227000.00</d:KwotaA><d:KwotaB>200000.00</d:KwotaB>
<j:Pasywa_A><d:KwotaA>154397.00</d:KwotaA><d:KwotaB>132414.00</d:KwotaB>
<j:Pasywa_A_1><d:KwotaA>5000.00</d:KwotaA><d:KwotaB>5000.00</d:KwotaB></j:Pasywa_A_1></j:Pasywa_A>
<j:Pasywa_B><d:KwotaA>72603.00</d:KwotaA><d:KwotaB>67586.00</d:KwotaB>
<j:Pasywa_B_1><d:KwotaA>3000.00</d:KwotaA><d:KwotaB>3000.00</d:KwotaB></j:Pasywa_B_1></j:Pasywa_B></j:Pasywa></BilansJednostkaMikro>
<RZiSJednostkaMikro>
<j:A><d:KwotaA>701000.00</d:KwotaA><d:KwotaB>655000.00</d:KwotaB></j:A>
<j:B><d:KwotaA>649100.00</d:KwotaA><d:KwotaB>609200.00</d:KwotaB>
<j:B_I><d:KwotaA>4700.00</d:KwotaA><d:KwotaB>4000.00</d:KwotaB></j:B_I>
<j:B_II><d:KwotaA>469100.00</d:KwotaA><d:KwotaB>440700.00</d:KwotaB></j:B_II>
<j:B_III><d:KwotaA>175300.00</d:KwotaA><d:KwotaB>164500.00</d:KwotaB></j:B_III></j:B>
<j:C><d:KwotaA>5900.00</d:KwotaA><d:KwotaB>5400.00</d:KwotaB></j:C>
<j:D><d:KwotaA>3500.00</d:KwotaA><d:KwotaB>3300.00</d:KwotaB></j:D>
<j:E><d:KwotaA>10317.00</d:KwotaA><d:KwotaB>9101.00</d:KwotaB></j:E>
<j:F><d:KwotaA>43983.00</d:KwotaA><d:KwotaB>38799.00</d:KwotaB></j:F></RZiSJednostkaMikro>
</JednostkaMikro></TrescDokumentu></Dokument>
